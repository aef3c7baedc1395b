import { useEffect, useRef } from "react";
import { track } from "../api";

export function Chart({ options }: { options: object }) {
  useEffect(() => track("draw"), [options]);
  return null;
}

export function Card({ style }: { style: object }) {
  return <Chart options={style} />;
}

export function Counter() {
  const renders = useRef(0);
  useEffect(() => void track("counted", ++renders.current));
  return null;
}
