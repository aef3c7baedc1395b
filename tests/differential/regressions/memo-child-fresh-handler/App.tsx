import { memo, useEffect, useState } from "react";
import { send, track, subscribe } from "../api";

const Watcher = memo(function Watcher({ value }: { value: unknown }) {
  useEffect(() => track("watcher", value));
  return null;
});

function Panel({ id }: { id: number }) {
  const [busy, setBusy] = useState(false);
  const [error, setError] = useState<string | null>(null);

  function save() {
    setBusy(true);
    setError(null);
    send("save", id)
      .then(
        () => {},
        (caught) => {
          setError(caught instanceof Error ? caught.message : "Unknown");
        },
      )
      .finally(() => {
        setBusy(false);
        setBusy(false);
      });
  }

  useEffect(() => {
    return subscribe("outside", () => {
      setBusy(false);
    });
  }, []);

  return (
    <div>
      <Watcher value={save} />
      {busy ? <p>flag 0</p> : error !== null ? <p>flag 1 {error}</p> : <h1>rest </h1>}
      <button onClick={save}>Save</button>
    </div>
  );
}

export function App() {
  const id = 1;
  return (
    <>
      <Panel id={id} />
    </>
  );
}
