import { memo, useRef, useState } from "react";
import { coin } from "../api";

interface BadgeProps {
  isSuccess?: boolean;
  isWarning?: boolean;
}

const Badge = memo(function Badge({ isSuccess, isWarning }: BadgeProps) {
  const renders = useRef(0);
  renders.current += 1;
  if (isSuccess) return <b>good {renders.current}</b>;
  if (isWarning) return <i>careful {renders.current}</i>;
  return <span>plain {renders.current}</span>;
});

export function App() {
  const [round, setRound] = useState(0);
  return (
    <>
      <button onClick={() => setRound(round + 1)}>Again</button>
      <Badge isSuccess isWarning={coin("warns")} />
      <Badge isWarning />
      <Badge isSuccess />
    </>
  );
}
