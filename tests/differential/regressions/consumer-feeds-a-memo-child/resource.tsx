import { useEffect, useState } from "react";
import { fetchText } from "../api";

export function useResource(id: number) {
  const [isFetching, setIsFetching] = useState(true);
  const [data, setData] = useState(""); // about the string cell 2
  const [errorMessage, setErrorMessage] = useState("");

  const dismiss = () => {
    // about dismiss body
    setErrorMessage("");
  };

  useEffect(() => {
    let cancelled = false;
    void (async () => {
      setIsFetching(true);
      setErrorMessage("");
      fetchText("load", id)
        .then((reply) => {
          if (!cancelled) {
            setErrorMessage("");
            setData(reply);
          }
        })
        .catch((caught) => {
          if (cancelled) return;
          setData("");
          setErrorMessage((caught as Error).message);
          throw caught;
        })
        .finally(() => {
          if (!cancelled) setIsFetching(false);
        });
    })();
    return () => {
      cancelled = true;
    };
  }, []);

  return { isFetching, errorMessage, data, dismiss };
}
