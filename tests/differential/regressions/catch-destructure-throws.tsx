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
    } catch (e: any) {
      const { data } = e.response;
      setError(`Oops ${data}`);
    } finally {
      setIsSaving(false);
    }
  }
  return (
    <div>
      <button disabled={isSaving} onClick={save}>
        Save
      </button>
      {error && <p>{error}</p>}
    </div>
  );
}
