import { useEffect, useState } from "react";
import { send, track } from "../api";

function Child({ onShown }: { onShown(): void }) {
  useEffect(() => onShown(), [onShown]);
  return null;
}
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
    <div>
      <button disabled={isSaving} onClick={save}>
        Save
      </button>
      <input disabled={isSaving} onChange={() => setError(null)} />
      <Child onShown={() => track("shown")} />
      {error && <p>{error}</p>}
    </div>
  );
}
