import { memo, useEffect, useState } from "react";
import { coin, track } from "../api";

const Badge = memo(function Badge({ isLoading, isError }: { isLoading?: boolean; isError?: boolean }) {
  useEffect(() => track("rendered"));
  if (isLoading) return <i>Loading</i>;
  return isError ? <b>Error</b> : null;
});

export function App() {
  const [round, setRound] = useState(0);
  return (
    <>
      <button onClick={() => setRound(round + 1)}>Again</button>
      <Badge isLoading={coin("loading")} isError={coin("error")} />
    </>
  );
}
