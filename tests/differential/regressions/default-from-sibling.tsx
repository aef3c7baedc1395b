import { useState } from "react";
interface ChipProps {
  label: string;
  isSmall?: boolean;
  isLarge?: boolean;
}
function Chip({ label, isSmall, isLarge }: ChipProps) {
  if (isSmall) return <small>{label}</small>;
  if (isLarge) return <h2>{label}</h2>;
  return <span>{label}</span>;
}
function Pair({ label, isSmall, isLarge = !isSmall }: ChipProps) {
  return <Chip label={label} isSmall={isSmall} isLarge={isLarge} />;
}
export function App() {
  const [round, setRound] = useState(0);

  return (
    <>
      <button onClick={() => setRound(round + 1)}>Again</button>
      <Chip label="a" isSmall />
      <Chip label="b" isLarge />
      <Pair label="c" isSmall={round > 0} />
    </>
  );
}
