import { type ComponentProps, useState } from "react";
import { coin } from "../api";

function Chip({ primary, danger }: { primary?: boolean; danger?: boolean }) {
  return <span className={primary ? "blue" : danger ? "red" : "grey"} />;
}

export function App() {
  const [round, setRound] = useState(0);
  const passed: ComponentProps<typeof Chip> = { danger: coin("danger") };
  return (
    <>
      <button onClick={() => setRound(round + 1)}>Again</button>
      <Chip primary />
      <Chip {...passed} />
    </>
  );
}
