import { useMemo } from "react";

export interface WidgetProps {
  label: string;
  pinned?: boolean;
  /** about member 2 */
  message?: string;
  archived?: boolean;
}

export function Widget({ label, pinned, message, archived }: WidgetProps) {
  let notes = "";
  notes += useMemo(() => (pinned ? "on" : "off"), [archived]);
  const colour = pinned ? "colour0" : archived ? "colour1" : "colour9";
  return (
    <div className={colour} data-notes={notes}>
      {label}
      {pinned && <span>{message}</span>}
    </div>
  );
}
