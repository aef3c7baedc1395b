import { useCallback, useEffect, useRef, useState } from "react";
import { fetchUser, send, type User } from "../api";

function Panel({ id }: { id: number }) {
  const [isError, setIsError] = useState(false);
  const [result, setResult] = useState<User>();
  const [loading, setLoading] = useState(true);
  const inFlight = useRef(false);

  const load = useCallback(async () => {
    if (inFlight.current) return;
    inFlight.current = true;
    setLoading(true);
    // about load start
    setResult(undefined);
    fetchUser("load", id)
      .then(async (reply) => {
        await send("load");
        setResult(reply);
      })
      .catch(() => {
        setIsError(true);
      })
      .finally(() => {
        inFlight.current = false;
        setLoading(false);
      });
  }, [id]);

  useEffect(() => {
    void load();
  }, []);

  if (loading) return <p>flag 0</p>;
  if (isError) {
    return (
      <div>
        <p>flag 1</p>
        <button onClick={() => load()}>Load</button>
      </div>
    );
  }
  return (
    <div>
      <hr data-same={!loading === !result} />
      <h1>rest {result ? result.name : "none"}</h1>
      <button onClick={() => load()}>Load</button>
    </div>
  );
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
