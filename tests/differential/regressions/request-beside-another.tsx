import { useState } from "react";
import { send } from "../api";

function Panel({ id }: { id: number }) {
  const [isSaving, setSaving] = useState(false);
  const [error, setError] = useState("");

  async function save() {
    void send("save aside").then(() => {
      setSaving(false);
    });
    setSaving(true);
    setError("");
    try {
      await send("save", id);
    } catch {
      setError("Failed");
    } finally {
      setSaving(false);
    }
  }

  return (
    <div>
      {isSaving ? <p>flag 0</p> : error ? <p>flag 1 {error}</p> : <h1>rest </h1>}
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
