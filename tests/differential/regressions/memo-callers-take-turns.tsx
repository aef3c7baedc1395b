import { memo, useEffect, useState } from "react";
import { track } from "../api";

interface BadgeProps {
  isSuccess?: boolean;
  isWarning?: boolean;
}

const Badge = memo(function Badge({ isSuccess, isWarning }: BadgeProps) {
  useEffect(() => track("rendered"));
  if (isSuccess) return <b>good</b>;
  if (isWarning) return <i>careful</i>;
  return <span>plain</span>;
});

export function App() {
  const [round, setRound] = useState(0);
  return (
    <>
      <button onClick={() => setRound(round + 1)}>Again</button>
      {round % 2 ? <Badge isSuccess={false} /> : <Badge />}
      <Badge isWarning />
      <Badge isSuccess />
    </>
  );
}
