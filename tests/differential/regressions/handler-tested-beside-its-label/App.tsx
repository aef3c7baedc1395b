import { useState } from "react";
import { track } from "../api";
import { Widget } from "./Widget";

export function App() {
  const [round, setRound] = useState(0);
  return (
    <>
      <button onClick={() => setRound(round + 1)}>Again</button>
      <Widget label="label" />
      <Widget label="label" actionLabel="actionLabel" onAction={() => track("onAction")} />
      <Widget label="label" />
    </>
  );
}
