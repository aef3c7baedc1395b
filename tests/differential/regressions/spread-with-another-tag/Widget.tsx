import { useMemo, type HTMLAttributes } from "react";

export interface WidgetProps extends Omit<HTMLAttributes<HTMLDivElement>, "onClick"> {
  label: string;
  isSuccess: boolean;
  isWarning: boolean;
  progress?: number;
  wide?: boolean;
}

export function Widget({ label, isSuccess, isWarning, progress, wide, ...rest }: WidgetProps) {
  let notes = "";
  notes += useMemo(() => (progress ? "on" : "off"), [progress]);
  notes += [true, false].map((isSuccess) => !isSuccess);
  return (
    <>
      {isSuccess && (
        <div className="rung0" {...rest} data-notes={notes} data-wide={wide}>
          {label}
        </div>
      )}
      {!isSuccess && isWarning !== false && (
        <div className="rung1" {...rest} data-notes={notes} data-wide={wide}>
          {label}
          {progress!.toFixed(1)}
        </div>
      )}
    </>
  );
}
