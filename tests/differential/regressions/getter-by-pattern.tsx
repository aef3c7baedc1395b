import { useState } from "react";
import { send, validate } from "../api";
const texts = {
  get failed() {
    validate("text");
    return "Failed";
  },
};
function Form() {
  const [isSaving, setIsSaving] = useState(false);
  const [error, setError] = useState<string | null>(null);
  async function save() {
    setIsSaving(true);
    setError(null);
    try {
      await send("save");
    } catch {
      const { failed } = texts;
      setError(`${failed}!`);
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
