import { memo } from "react";

export interface WidgetProps {
  label: string;
  pinned?: boolean;
  archived?: boolean;
  progress?: number;
}

export const Widget = memo(function Widget({ label, pinned, archived = true, progress }: WidgetProps) {
  if (pinned) return <div className="rung0">{label}</div>;
  if (archived)
    return (
      <div className="rung1">
        {label}
        {progress ?? "none"}
      </div>
    );
  return <div className="rung9">{label}</div>;
});
