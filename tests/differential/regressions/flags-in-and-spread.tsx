import { Component, useState } from "react";
import { coin } from "../api";

export interface WidgetProps {
  label: string;
  pinned?: boolean;
  archived?: boolean;
  progress?: number;
}

export class Widget extends Component<WidgetProps> {
  render() {
    const { label, pinned, archived, progress } = this.props;
    return pinned ? (
      <div className="rung0">{label}</div>
    ) : archived ? (
      <div className="rung1">
        {label}
        {progress}
      </div>
    ) : (
      <div className="rung9">{label}</div>
    );
  }
}

export function App() {
  const [round, setRound] = useState(0);
  const b = coin("b");
  return (
    <>
      <button onClick={() => setRound(round + 1)}>Again</button>
      <Widget label="label" pinned />
      <Widget label="label" {...(b && { archived: true, progress: 40 })} />
      <Widget label="label" pinned />
      <Widget label="label" pinned />
      <Widget progress={40} label="label" archived />
    </>
  );
}
