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
  function complain(event: { preventDefault: () => void }) {
    event.preventDefault();
    setError("Invalid");
  }
  if (isSaving) return <p>Saving</p>;
  return (
    <div onClick={save}>
      <form onSubmit={complain}>
        <button type="submit">Save</button>
      </form>
      {error && <p>{error}</p>}
    </div>
  );
}
