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
      setError("Not saved");
    } finally {
      setIsSaving(false);
    }
  }
  async function remove() {
    setIsSaving(true);
    setError(null);
    try {
      await send("remove");
    } catch {
      setError("Not removed");
    } finally {
      setIsSaving(false);
    }
  }
  return (
    <div>
      <button onClick={save}>Save</button>
      <button onClick={remove}>Remove</button>
      {isSaving ? "Saving" : error}
    </div>
  );
}
