import { useState } from "react";
import { oneOf } from "../api";

function Badge({ isLoading, isError }: { isLoading?: boolean; isError?: boolean }) {
  if (isLoading) return <i>Loading</i>;
  return <p>{isError && <b>Error</b>}</p>;
}
export function App() {
  const [round, setRound] = useState(0);
  const again = <button onClick={() => setRound(round + 1)}>Again</button>;
  const loose = oneOf<any>("n", [0, 1]);
  const cast = loose as boolean;
  return (
    <>
      {again}
      <Badge isLoading={round > 5} isError={cast} />
    </>
  );
}
