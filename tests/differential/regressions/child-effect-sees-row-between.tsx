import { useEffect, useState } from "react";
import { send, track } from "../api";

function Status({ busy, problem }: { busy: boolean; problem: string | null }) {
  useEffect(() => track("status", busy, problem), [busy, problem]);
  return <p>{problem}</p>;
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
      <Status busy={isSaving} problem={error} />
      <button disabled={isSaving} onClick={save}>
        Save
      </button>
    </div>
  );
}
