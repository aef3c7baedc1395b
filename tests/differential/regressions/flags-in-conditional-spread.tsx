import { useState } from "react";
import { coin } from "../api";

export interface WidgetProps {
  label: string;
  isLoading?: boolean;
  message?: string;
  isError?: boolean;
}

export function Widget(props: WidgetProps) {
  if (props.isLoading)
    return (
      <div className="rung0">
        {props.label}
        {props.message}
      </div>
    );
  if (props.isError) return <div className="rung1">{props.label}</div>;
  return <div className="rung9">{props.label}</div>;
}

export function App() {
  const [round, setRound] = useState(0);
  const b = coin("b");
  return (
    <>
      <button onClick={() => setRound(round + 1)}>Again</button>
      <Widget label="" {...(b ? { isLoading: true, message: "message" } : {})} />
      <Widget label="label" isLoading message="message" />
    </>
  );
}
