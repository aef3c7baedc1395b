export interface WidgetProps {
  label: string;
  isSuccess: boolean;
  isWarning: boolean;
  isInfo: boolean;
  isCritical: boolean;
}

export function Widget({ label, isSuccess, isWarning, isInfo, isCritical }: WidgetProps) {
  const colour =
    isSuccess === true ? "colour0" : isWarning ? "colour1" : isInfo ? "colour2" : isCritical ? "colour3" : "colour9";
  return <div className={colour}>{label}</div>;
}
