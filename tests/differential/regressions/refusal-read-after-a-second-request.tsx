// states of Panel: resting | busy | failed=error(error) | done=isDone
import { useState } from "react";
import { send, submit } from "../api";

export function Panel() {
  const [busy, setBusy] = useState(false);
  const [error, setError] = useState("");
  const [isDone, setIsDone] = useState(false);

  async function save() {
    setBusy(true);
    setError("");
    setIsDone(false);
    const reply = await submit("save", 1);
    await send("save");
    if (!reply.ok) setError("Refused");
    else setIsDone(true);
    setBusy(false);
  }

  return (
    <div>
      {busy ? <p>Saving</p> : error ? <p>{error}</p> : isDone ? <p>Saved</p> : null}
      <a onClick={save}>Save</a>
    </div>
  );
}

export function App() {
  return <Panel />;
}
