import { useState } from "react";
import { oneOf } from "../api";
import { Widget } from "./Widget";

export function App() {
  const [round, setRound] = useState(0);
  const words = oneOf("words", ["words", ""]);
  return (
    <>
      <button onClick={() => setRound(round + 1)}>Again</button>
      <Widget label={words} pinned {...{ archived: false, progress: 0, draft: false, hasConflict: false }} />
      <Widget label="label" pinned={false} archived={false} progress={0} draft hasConflict={false} />
      <Widget pinned={false} label="label" archived={false} draft={false} progress={0} hasConflict />
    </>
  );
}
