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
      setIsSaving(false);
    } catch {
      setIsSaving(false);
      setError("Failed");
    }
  }
  return (
    <div>
      <button disabled={isSaving} onClick={save}>
        Save
      </button>
      {(isSaving || error) && <input />}
    </div>
  );
}
