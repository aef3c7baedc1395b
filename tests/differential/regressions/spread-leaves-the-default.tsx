import { useState } from "react";
import { coin } from "../api";

// states of Widget: either=primary | either=secondary | either=danger | either=ghost | resting

export interface WidgetProps {
  label: string;
  primary?: boolean;
  secondary?: boolean;
  danger?: boolean;
  ghost?: boolean;
  /** about member 5 */
  wide?: boolean;
}

export function Widget({ label, primary = false, secondary = false, danger = false, ghost = true, wide }: WidgetProps) {
  let notes = "";
  if (!ghost && !primary) notes += "neither";
  if (primary)
    return (
      <div className="rung0" data-notes={notes} data-wide={wide}>
        {label}
      </div>
    );
  if (secondary)
    return (
      <div className="rung1" data-notes={notes} data-wide={wide}>
        {label}
      </div>
    );
  if (danger)
    return (
      <div className="rung2" data-notes={notes} data-wide={wide}>
        {label}
      </div>
    );
  if (ghost)
    return (
      <div className="rung3" data-notes={notes} data-wide={wide}>
        {label}
      </div>
    );
  return (
    <div className="rung9" data-notes={notes} data-wide={wide}>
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
      <Widget label="label" {...(b ? { primary: true } : {})} />
    </>
  );
}
