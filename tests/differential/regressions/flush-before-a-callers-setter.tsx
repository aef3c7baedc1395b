import { useState } from "react";
import { flushSync } from "react-dom";
import { send } from "../api";

export function App() {
  const [isSaving, setIsSaving] = useState(false);
  const [error, setError] = useState<string | null>(null);
  const [, setTick] = useState(0);
  async function save() {
    flushSync(() => setTick((tick) => tick + 1));
    setIsSaving(true);
    setError(null);
    try {
      await send("save");
    } catch {
      setError("Failed");
    } finally {
      setIsSaving(false);
    }
  }
  function saveAndWarn() {
    void save();
    setError("Slow");
  }
  if (isSaving) return <p>Saving</p>;
  return (
    <>
      <button onClick={saveAndWarn}>Save</button>
      {error && <p>{error}</p>}
    </>
  );
}
