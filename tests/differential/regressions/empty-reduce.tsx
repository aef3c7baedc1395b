import { useState } from "react";
import { send } from "../api";
const parts: string[] = [];
function Form() {
  const [isSaving, setIsSaving] = useState(false);
  const [error, setError] = useState<string | null>(null);
  async function save() {
    setIsSaving(true);
    setError(null);
    try {
      await send("save");
    } catch {
      setError(`Failed ${parts.reduce((a, b) => a + b)}`);
    } finally {
      setIsSaving(false);
    }
  }

  return (
    <div>
      <button disabled={isSaving} onClick={save}>
        Save
      </button>
      {isSaving && <p>Saving</p>}
      {error && <p>{error}</p>}
    </div>
  );
}
export function App() {
  return <Form />;
}
