// states of Panel: caseA=loading | caseB=errorMessage(errorMessage) | resting
import { useEffect, useRef, useState } from "react";
import { fetchCount, oneOf } from "../api";

function Panel({ id }: { id: number }) {
  const [errorMessage, setErrorMessage] = useState<Error | null>(null);
  const [count, setCount] = useState<number | null>(null);
  const [loading, setLoading] = useState(true);
  const mounted = useRef(true);

  useEffect(() => {
    mounted.current = true;
    const run = async () => {
      try {
        setLoading(true);
        setErrorMessage(null);
        const reply = await fetchCount("load", id);
        if (!mounted.current) return;
        setCount(reply);
      } catch (caught) {
        setErrorMessage(caught instanceof Error ? caught : new Error("Unknown"));
      } finally {
        setLoading(false);
        oneOf("load list", [[], [1, 2]]).forEach(() => {
          setErrorMessage(new Error("Invalid"));
        });
      }
    };
    run();
    return () => {
      mounted.current = false;
    };
  }, [id]);

  const content = () => {
    if (errorMessage !== null) return <p>flag 1 {errorMessage.message}</p>;
    if (loading) return <p>flag 0</p>;
    return <h1>rest {count || "none"}</h1>;
  };
  return <div>{content()}</div>;
}

export function App() {
  const [id, setId] = useState(1);
  return (
    <>
      <button onClick={() => setId(id + 1)}>Next</button>
      <Panel id={id} />
    </>
  );
}
