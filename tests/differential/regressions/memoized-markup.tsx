import { useMemo, useState } from "react";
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
  const check = useMemo(
    () => (
      <button disabled={isSaving} onClick={() => setError("Invalid")}>
        Check
      </button>
    ),
    [],
  );
  return (
    <div>
      <button disabled={isSaving} onClick={save}>
        Save
      </button>
      {check}
      {error && <p>{error}</p>}
    </div>
  );
}
