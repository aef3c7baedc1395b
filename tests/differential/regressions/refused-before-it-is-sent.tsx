import { useCallback, useEffect, useState } from "react";
import { fetchList, validate } from "../api";

function Panel({ id }: { id: number }) {
  const [failed, setFailed] = useState(false);
  const [loading, setLoading] = useState(true);
  const [items, setItems] = useState<string[]>([]);

  const load = useCallback(async () => {
    try {
      validate("load");
      setLoading(true);
      setFailed(false);
      setItems(await fetchList("load", id));
    } catch {
      setFailed(true);
    } finally {
      setLoading(false);
    }
  }, [id]);

  useEffect(() => {
    void load();
  }, [load]);

  if (loading) {
    return (
      <div>
        <p>flag 0</p>
        <button onClick={load}>Load</button>
      </div>
    );
  }
  if (failed) return <p>flag 1</p>;
  return (
    <div>
      <h1>rest {items.join()}</h1>
      <button onClick={load}>Load</button>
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
