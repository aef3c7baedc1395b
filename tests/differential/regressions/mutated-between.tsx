import { useState } from "react";

interface BadgeProps {
  isLoading?: boolean;
  isError?: boolean;
  message?: string;
}

function Badge({ isLoading, isError, message }: BadgeProps) {
  if (isLoading) return <i>Loading</i>;
  if (isError) return <b>{message}</b>;
  return <p>Ready</p>;
}
export function App() {
  const [round, setRound] = useState(0);
  const again = <button onClick={() => setRound(round + 1)}>Again</button>;
  let n = round;
  return (
    <>
      {again}
      <Badge isError={n % 2 === 0} message={String(n++)} isLoading={n % 3 === 0} />
      <Badge isError message="m" />
    </>
  );
}
