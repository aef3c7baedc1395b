import { type FC } from "react";

export interface WidgetProps {
  label: string;
  pinned: boolean;
  archived: boolean;
  progress: number;
  draft: boolean;
  hasConflict: boolean;
}

export const Widget: FC<WidgetProps> = ({ label, pinned, archived, progress, draft, hasConflict }) => {
  const colour = pinned ? "colour0" : archived ? "colour1" : draft ? "colour2" : hasConflict ? "colour3" : "colour9";
  return (
    <div className={colour}>
      {label}
      {archived && <span>{progress}</span>}
    </div>
  );
};
