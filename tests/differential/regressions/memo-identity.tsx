import { useEffect, useMemo, useState } from "react";
import { track, coin } from "../api";

function Badge({ isLoading, isError }: { isLoading?: boolean; isError?: boolean }) {
  const style = useMemo(() => ({ color: isLoading ? "grey" : isError ? "red" : "black" }), [isLoading, isError]);
  useEffect(() => track("restyled"), [style]);
  return <p style={style}>x</p>;
}
export function App() {
  const [round, setRound] = useState(0);
  const again = <button onClick={() => setRound(round + 1)}>Again</button>;
  return (
    <>
      {again}
      <Badge isLoading={coin("l")} isError={coin("e")} />
    </>
  );
}
