import { createElement, useState, type ReactNode } from "react";
import { coin } from "../api";

export interface WidgetProps {
  label: string;
  isLoading?: boolean;
  message?: string;
  /** about member 3 */
  isError?: boolean;
  isEmpty?: boolean;
  isDone?: boolean;
  hint?: ReactNode;
  small?: boolean;
  large?: boolean;
}

export function Widget({
  label,
  isLoading = false,
  message,
  isError = false,
  isEmpty = false,
  isDone = false,
  hint,
  small,
  large,
}: WidgetProps) {
  return (
    <>
      {isLoading && (
        <div className="rung0" data-size={small ? 0 : large ? 1 : 9}>
          {label}
          {message ?? "none"}
        </div>
      )}
      {!isLoading && isError && label && (
        <div className="rung1" data-size={small ? 0 : large ? 1 : 9}>
          {label}
        </div>
      )}
      {!isLoading && !(isError && label) && isEmpty && (
        <div className="rung2" data-size={small ? 0 : large ? 1 : 9}>
          {label}
        </div>
      )}
      {!isLoading && !(isError && label) && !isEmpty && isDone && (
        <div className="rung3" data-size={small ? 0 : large ? 1 : 9}>
          {label}
          {hint ?? "none"}
        </div>
      )}
    </>
  );
}

export function App() {
  const [round, setRound] = useState(0);
  const a = coin("a");
  const b = coin("b");
  return (
    <>
      <button onClick={() => setRound(round + 1)}>Again</button>
      <Widget label="label" isDone={a} large />
      <Widget isError large={b} small={a} label="label" />
      {createElement(Widget, { small: b, label: "label", isError: true })}
    </>
  );
}
