import { useState } from "react";
import { send, validate } from "../api";

export function App() {
  const [isSaving, setIsSaving] = useState(false);
  const [error, setError] = useState<string | null>(null);

  async function save() {
    await Promise.resolve(send("confirm")).catch(() => {});
    setError(null);
    setIsSaving(true);
    try {
      validate("save");
      await send("save");
    } catch {
      setError("Failed");
    } finally {
      setIsSaving(false);
    }
  }

  if (isSaving) return <p>saving</p>;
  return (
    <div>
      <input />
      {error && <p>{error}</p>}
      <button onClick={save}>Save</button>
    </div>
  );
}
