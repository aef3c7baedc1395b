import { useState } from "react";
import { send, track } from "../api";

export function App() {
  const [votes, setVotes] = useState(0);
  const [isSaving, setIsSaving] = useState(false);
  const [error, setError] = useState<string | null>(null);

  async function vote() {
    setIsSaving(true);
    setError(null);
    try {
      await send("vote");
    } catch {
      setError("Not counted");
    } finally {
      setIsSaving(false);
    }
  }

  function preview() {
    setError(null);
    setVotes((count) => {
      track(count);
      return count + 1;
    });
  }

  return (
    <div>
      <button disabled={isSaving} onClick={vote}>
        Vote
      </button>
      <button onClick={preview}>{votes}</button>
      {error && <p>{error}</p>}
    </div>
  );
}
