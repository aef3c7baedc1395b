import { useState } from "react";

function Badge({ isLoading, isError, title }: { isLoading?: boolean; isError?: boolean; title: string }) {
  if (isLoading) return <i>{title}</i>;
  if (isError) return <b>{title}</b>;
  return <p>{title}</p>;
}
export function App() {
  const [round, setRound] = useState(0);
  const again = <button onClick={() => setRound(round + 1)}>Again</button>;
  const box = { n: round };
  const bump = () => String(++box.n);
  return (
    <>
      {again}
      <Badge isLoading={box.n % 2 === 0} title={bump()} isError={box.n % 3 === 0} />
    </>
  );
}
