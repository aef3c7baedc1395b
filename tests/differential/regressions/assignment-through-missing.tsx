import { useRef, useState } from "react";
import { send } from "../api";

function Form() {
  const [isSaving, setIsSaving] = useState(false);
  const [error, setError] = useState<string | null>(null);
  async function save() {
    setIsSaving(true);
    setError(null);
    try {
      await send("save");
    } catch {
      input.current!.value = "";
      setError("Failed");
    } finally {
      setIsSaving(false);
    }
  }
  const input = useRef<HTMLInputElement>(null);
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
