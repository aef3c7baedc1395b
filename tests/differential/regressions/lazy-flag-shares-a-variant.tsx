// states of Panel: resting | either=saved | either=busy
import { useState } from "react";

function Panel({ id }: { id: number }) {
  const [saved, setSaved] = useState(false);
  const [busy, setBusy] = useState(() => id > 0);

  function finish() {
    setBusy(false);
    setSaved(true);
  }

  return <button onClick={finish}>{busy || saved ? "Begun" : "Begin"}</button>;
}

export function App() {
  return <Panel id={1} />;
}
