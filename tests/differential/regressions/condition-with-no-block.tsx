import { useState } from "react";
import { send, coin } from "../api";

function Panel({ id }: { id: number }) {
  const [failed, setFailed] = useState(false);
  const [busy, setBusy] = useState(false);

  const save = async () => {
    setBusy(true);
    setFailed(false);
    try {
      await send("save", id);
    } catch {
      setFailed(true);
    } finally {
      setBusy(false);
      if (coin("save maybe")) setBusy(!busy);
    }
  };

  return (
    <div>
      {busy ? <p>flag 0</p> : failed ? <p>flag 1</p> : <h1>rest </h1>}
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
