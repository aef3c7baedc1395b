import { useEffect, useRef } from "react";
import { track } from "../api";

export function Counter() {
  const renders = useRef(0);
  useEffect(() => void track("counted", ++renders.current));
  return null;
}
