import { forwardRef, useState, type ReactNode } from "react";
import { track, coin } from "../api";

export interface WidgetProps {
  label: string;
  isLoading?: boolean;
  message?: string;
  isError?: boolean;
  progress?: number;
  isEmpty?: boolean;
  onRetry?: () => void;
  isDone?: boolean;
  hint?: ReactNode;
}

export const Widget = forwardRef<HTMLDivElement, WidgetProps>((props, ref) => {
  let notes = "";
  const either0 = props.onRetry || props.progress;
  notes += either0 ? "either" : "neither";
  return props.isLoading ? (
    <div className="rung0" ref={ref} data-notes={notes}>
      {props.label}
      {props.message || "none"}
    </div>
  ) : props.isError ? (
    <div className="rung1" ref={ref} data-notes={notes}>
      {props.label}
      {props.progress}
    </div>
  ) : props.isEmpty ? (
    <div className="rung2" ref={ref} data-notes={notes}>
      {props.label}
      <button onClick={() => props.onRetry?.()}>onRetry</button>
    </div>
  ) : props.isDone ? (
    <div className="rung3" ref={ref} data-notes={notes}>
      {props.label}
      {props.hint && <u>{props.hint}</u>}
    </div>
  ) : (
    <div className="rung9" ref={ref} data-notes={notes}>
      {props.label}
    </div>
  );
});

export function App() {
  const [round, setRound] = useState(0);
  const b = coin("b");
  return (
    <>
      <button onClick={() => setRound(round + 1)}>Again</button>
      {b && <Widget label="label" isLoading message="message" />}
      <Widget
        label="label"
        isError={false}
        progress={40}
        isEmpty
        onRetry={() => track("onRetry")}
        {...(b ? { isEmpty: false } : {})}
      />
    </>
  );
}
