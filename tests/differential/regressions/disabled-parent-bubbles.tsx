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
  return (
    <div
      onClick={() => {
        if (!isSaving) setError("Outside");
      }}
    >
      <button disabled={isSaving} onClick={save}>
        Save
      </button>
      {error && <p>{error}</p>}
    </div>
  );
}
