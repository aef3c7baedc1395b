import { useState } from "react";
import { oneOf } from "../api";

// states of Widget: kind: text(body) | meter(level) | *

export type Kind = "text" | "meter" | "rule";

export interface WidgetProps {
  kind: Kind;
  body?: string;
  level?: number;
}

export function Widget({ kind, body, level }: WidgetProps) {
  if (kind === "text") return <div>text{level?.toFixed(1)}</div>;
  if (kind === "meter") return <div>meter{level?.toFixed(1)}</div>;
  return <div>rule</div>;
}

export function App() {
  const [round, setRound] = useState(0);
  const amount = oneOf("amount", [0, 1, 2]);
  return (
    <>
      <button onClick={() => setRound(round + 1)}>Again</button>
      {[0, 1].map((amount) => (
        <Widget key={amount} kind="rule" />
      ))}
    </>
  );
}
