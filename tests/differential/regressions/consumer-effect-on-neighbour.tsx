import { useEffect, useState } from "react";
import { fetchCount, track } from "../api";

export function useResource(id: number) {
  const [loading, setLoading] = useState(false);
  const [count, setCount] = useState(0);
  const [error, setError] = useState<string | null>(null);

  const load = async () => {
    setError(null);
    setLoading(true);
    try {
      const reply = await fetchCount("load", id);
      setCount(reply);
    } catch {
      setError("Failed");
    } finally {
      track("load end");
      setLoading(false);
    }
  };

  return { loading, error, count, load };
}

function Panel0({ id }: { id: number }) {
  const { loading, error, count, load } = useResource(id);
  useEffect(() => track("consumer", count), [count]);
  if (loading) return <p>flag 0</p>;
  if (error) return <p>flag 1 {error}</p>;
  return (
    <div>
      <h1>rest {count}</h1>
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
