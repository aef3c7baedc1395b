import { memo, useEffect, type ReactNode } from "react";
import { track } from "../api";

export function Mounted({ label }: { label: string }) {
  useEffect(() => {
    track("mounted", label);
    return () => track("unmounted", label);
  }, [label]);
  return null;
}

export const Watcher = memo(function Watcher({ value }: { value: unknown }) {
  useEffect(() => track("watcher", value));
  return null;
});

export function Button({
  onClick,
  disabled,
  children,
}: {
  onClick: () => void;
  disabled?: boolean;
  children: ReactNode;
}) {
  return (
    <button disabled={disabled} onClick={onClick}>
      {children}
    </button>
  );
}

export const untouched = [1, 2, 3];
