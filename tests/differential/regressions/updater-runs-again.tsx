import { useEffect, useState } from "react";
import { fetchCount, track } from "../api";

export function useResource(id: number) {
  const [isLoading, setIsLoading] = useState(true);
  const [error, setError] = useState<Error | null>(null);
  const [count, setCount] = useState(0);

  async function load() {
    setIsLoading(true);
    setError(null);
    try {
      const reply = await fetchCount("load", id);
      setCount(reply);
    } catch (caught) {
      setError(caught as Error);
    } finally {
      setIsLoading(false);
    }
  }

  useEffect(() => {
    void load();
  }, []);

  useEffect(() => {
    track("rendered");
  });

  return { isLoading, error, count, load };
}

function Panel0({ id }: { id: number }) {
  const { isLoading, error, count, load } = useResource(id);
  return (
    <div>
      <button onClick={() => track("peek", isLoading)}>Peek</button>
      {isLoading ? <p>flag 0</p> : error ? <p>flag 1 {error.message}</p> : <h1>rest {count}</h1>}
      <button onClick={load}>Load</button>
    </div>
  );
}

export function App() {
  const id = 1;
  return (
    <>
      <>
        <Panel0 id={id} />
      </>
    </>
  );
}
