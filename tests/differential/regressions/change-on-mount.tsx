import { useEffect, useState } from "react";
import { send, subscribe } from "../api";

function Picker({ onChange }: { onChange(): void }) {
  useEffect(() => subscribe("picker", onChange), []);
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
      <Picker
        onChange={() => {
          if (!isSaving) setError("Changed");
        }}
      />
      {error && <p>{error}</p>}
    </div>
  );
}
