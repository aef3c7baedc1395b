import { useState } from "react";
import { send, coin } from "../api";

function Confirm({ onClick, disabled }: { onClick(): void; disabled: boolean }) {
  const [asking, setAsking] = useState(false);
  return (
    <>
      <button disabled={disabled} onClick={() => setAsking(true)}>
        Delete
      </button>
      {asking && <button onClick={onClick}>Sure</button>}
    </>
  );
}
export function App() {
  const [isSaving, setIsSaving] = useState(false);
  const [error, setError] = useState<string | null>(null);
  async function remove() {
    if (coin("invalid")) {
      setError("Invalid");
      return;
    }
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
      <Confirm disabled={isSaving} onClick={remove} />
      {error && <p>{error}</p>}
    </div>
  );
}
