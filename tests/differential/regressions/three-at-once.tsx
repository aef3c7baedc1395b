import { useState } from "react";
import { send } from "../api";

export function App() {
  const [isSaving, setIsSaving] = useState(false);
  const [error, setError] = useState<string | null>(null);
  async function save() {
    setIsSaving(true);
    setError(null);
    await Promise.all(
      [1, 2].map(async (n) => {
        try {
          await send("part" + n);
        } catch {
          setError("Failed " + n);
        }
      }),
    );
    setIsSaving(false);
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
