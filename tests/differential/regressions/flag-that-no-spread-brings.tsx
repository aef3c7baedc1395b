import { useState } from "react";
import { coin } from "../api";

export interface WidgetProps {
  label: string;
  isLoading?: boolean;
  isError?: boolean;
}

export function Widget({ label, isLoading, isError }: WidgetProps) {
  let notes = "";
  notes += typeof isLoading;
  if (isLoading)
    return (
      <div className="rung0" data-notes={notes}>
        {label}
      </div>
    );
  if (isError)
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
  return (
    <>
      <button onClick={() => setRound(round + 1)}>Again</button>
      <Widget label="label" {...(b && { isError: true })} />
    </>
  );
}
