import { useState } from "react";
import { track } from "../api";

// states of Widget: caseA=primary | caseB=secondary | caseC=danger(onRetry?)

export interface WidgetProps {
  label: string;
  primary: boolean;
  secondary: boolean;
  danger: boolean;
  onRetry: () => void;
}

export function Widget(props: WidgetProps) {
  return props.primary ? (
    <div className="rung0">{props.label}</div>
  ) : props.secondary ? (
    <div className="rung1">{props.label}</div>
  ) : props.danger ? (
    <div className="rung2">
      {props.label}
      <button onClick={props.onRetry}>onRetry</button>
    </div>
  ) : (
    <div className="rung9">{props.label}</div>
  );
}

export function App() {
  const [round, setRound] = useState(0);
  return (
    <>
      <button onClick={() => setRound(round + 1)}>Again</button>
      <Widget secondary={false} onRetry={() => track("onRetry")} danger primary={false} label="label" />
    </>
  );
}
