import { useEffect, useState } from "react";
import { fetchList } from "../api";

export function useResource(id: number) {
  const [error, setError] = useState("");
  const [loading, setLoading] = useState(true);
  const [items, setItems] = useState<string[]>([]);

  useEffect(() => {
    async function run() {
      setLoading(true);
      setError("");
      try {
        const reply = await fetchList("load", id);
        setItems(reply);
      } catch {
        setError("Failed");
      } finally {
        setLoading(false);
      }
    }
    void run();
  }, []);

  return { loading, error, items };
}

function Panel0({ id }: { id: number }) {
  const { loading, error, items } = useResource(id);
  if (loading) {
    return (
      <div>
        {error && <br />}
        <p>flag 0</p>
      </div>
    );
  }
  if (error) return <p>flag 1 {error}</p>;
  return (
    <div>
      <h1>rest {items.join()}</h1>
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
