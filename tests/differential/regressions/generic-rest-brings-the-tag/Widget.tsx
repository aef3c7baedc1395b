import { type HTMLAttributes } from "react";

export const Widget = ({
  label,
  isSuccess,
  isWarning,
  isInfo,
  onRetry,
  isCritical,
  wide,
  ...rest
}: Omit<HTMLAttributes<HTMLDivElement>, "onClick"> & {
  label: string;
  isSuccess?: boolean;
  isWarning?: boolean;
  isInfo?: boolean;
  onRetry?: () => void;
  isCritical?: boolean;
  wide?: boolean;
}) => {
  return (
    <div
      className={[isInfo && "colour0", isWarning && "colour1", isSuccess && "colour2", isCritical && "colour3"]
        .filter(Boolean)
        .join(" ")}
      {...rest}
      data-wide={wide}
    >
      {label}
      {isInfo && (
        <span>
          <button onClick={() => onRetry?.()}>onRetry</button>
        </span>
      )}
    </div>
  );
};
