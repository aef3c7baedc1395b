import { useMemo, useState } from "react";
import { coin, oneOf } from "../api";

export interface WidgetProps {
  label: string;
  pinned?: boolean;
  archived?: boolean;
}

export function Widget({ label, pinned, archived }: WidgetProps) {
  let notes = "";
  notes += useMemo(() => (archived ? "on" : "off"), [pinned]);
  if (pinned)
    return (
      <div className="rung0" data-notes={notes}>
        {label}
      </div>
    );
  if (archived)
    return (
      <div className="rung1" data-notes={notes}>
        {label}
      </div>
    );
  return (
    <div className="rung9" data-notes={notes}>
      {label}
    </div>
  );
}

export function App() {
  const [round, setRound] = useState(0);
  const b = coin("b");
  const amount = oneOf("amount", [0, 1, 2]);
  return (
    <>
      <button onClick={() => setRound(round + 1)}>Again</button>
      <Widget label="label" pinned />
      <Widget label="label" pinned />
      <Widget label="label" pinned />
      <Widget label="label" {...(b && { pinned: amount === 0, archived: amount === 1 })} />
    </>
  );
}
