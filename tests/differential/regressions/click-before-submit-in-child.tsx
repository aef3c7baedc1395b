import { useState, type ReactNode } from "react";
import { send } from "../api";

function Row({ onPick, children }: { onPick: () => void; children: ReactNode }) {
  return <div onClick={onPick}>{children}</div>;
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
  function complain(event: { preventDefault: () => void }) {
    event.preventDefault();
    setError("Invalid");
  }
  if (isSaving) return <p>Saving</p>;
  return (
    <form onSubmit={complain}>
      <Row onPick={save}>
        <button>Save</button>
      </Row>
      {error && <p>{error}</p>}
    </form>
  );
}
