import { useState } from "react";
import { send } from "../api";

export function App() {
  const [isSaving, setIsSaving] = useState(false);
  const [error, setError] = useState<string | null>(null);
  async function save() {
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
  if (isSaving) {
    return (
      <div>
        {error && <p>{error}</p>}
        <input />
        <span>Saving</span>
      </div>
    );
  }
  return (
    <div>
      {error && <p>{error}</p>}
      <input />
      <button onClick={save}>Save</button>
    </div>
  );
}
