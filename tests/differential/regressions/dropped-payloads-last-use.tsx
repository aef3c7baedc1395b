import { useState } from "react";
import { coin } from "../api";

export type WidgetProps = {
  label: string;
  isSuccess?: boolean;
  isWarning?: boolean;
  progress?: number;
};

export function Widget({ label, isSuccess = true, isWarning, progress }: WidgetProps) {
  if (isSuccess) return <div className="rung0">{label}</div>;
  if (isWarning)
    return (
      <div className="rung1">
        {label}
        {progress}
      </div>
    );
  return <div className="rung9">{label}</div>;
}

export function App() {
  const [round, setRound] = useState(0);
  const a = coin("a");
  return (
    <>
      <button onClick={() => setRound(round + 1)}>Again</button>
      <Widget label="label" isWarning progress={a ? 40 : undefined} />
      <Widget label="label" isSuccess />
      <Widget label="label" isWarning progress={a ? 40 : undefined} />
    </>
  );
}
