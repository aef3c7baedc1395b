import { useState } from "react";
import { track } from "../api";

interface BadgeProps {
  isSuccess?: boolean;
  isWarning?: boolean;
}

function Badge({ isSuccess, isWarning }: BadgeProps) {
  if (isSuccess) return <b>good</b>;
  if (isWarning) return <i>careful</i>;
  return <span>plain</span>;
}

export function App() {
  const [round, setRound] = useState(0);
  return (
    <>
      <button onClick={() => setRound(round + 1)}>Again</button>
      <Badge isWarning />
      <Badge
        {...{
          get isSuccess() {
            track("asked");
            return round > 0;
          },
        }}
      />
    </>
  );
}
