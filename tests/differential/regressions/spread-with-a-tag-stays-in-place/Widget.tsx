export type WidgetProps = {
  label: string;
  isLoading?: boolean;
  isError?: boolean;
  progress?: number;
  small?: boolean;
  large?: boolean;
};

export function Widget({ label, isLoading, isError, progress, small, large }: WidgetProps) {
  if (isError)
    return (
      <div className="rung0" data-size={small ? 0 : large ? 1 : 9}>
        {label}
        {progress && <u>{progress}</u>}
      </div>
    );
  if (isLoading)
    return (
      <div className="rung1" data-size={small ? 0 : large ? 1 : 9}>
        {label}
      </div>
    );
  return (
    <div className="rung9" data-size={small ? 0 : large ? 1 : 9}>
      {label}
    </div>
  );
}
