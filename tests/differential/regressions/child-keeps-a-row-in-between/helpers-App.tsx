import { useEffect, useState, type ReactNode } from "react";
import { track } from "../api";

export function Keeper({ children }: { children: ReactNode }) {
  const [first] = useState(children);
  return <>{first}</>;
}

export function Mounted({ label }: { label: string }) {
  useEffect(() => {
    track("mounted", label);
    return () => track("unmounted", label);
  }, [label]);
  return null;
}

export const untouched = [1, 2, 3];
