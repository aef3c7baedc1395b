import { useState } from "react";
import { logged, oneOf } from "../api";
import { Widget } from "./Widget";

export function App() {
  const [round, setRound] = useState(0);
  const amount = oneOf("amount", [0, 1, 2]);
  return (
    <>
      <button onClick={() => setRound(round + 1)}>Again</button>
      <Widget label={logged("label", "label")} pinned />
      <Widget {...{ label: "label", archived: true, progress: amount }} />
    </>
  );
}
