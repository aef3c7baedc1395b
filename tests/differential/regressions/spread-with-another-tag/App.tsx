import { useState, type ComponentProps } from "react";
import { oneOf } from "../api";
import { Widget } from "./Widget";

export function App() {
  const [round, setRound] = useState(0);
  const amount = oneOf("amount", [0, 1, 2]);
  const passed2 = { label: "" } as const;
  const passed3: ComponentProps<typeof Widget> = {
    isSuccess: false,
    title: "a title",
    label: "label",
    progress: amount,
    isWarning: true,
  };
  return (
    <>
      <button onClick={() => setRound(round + 1)}>Again</button>
      <Widget label="label" isSuccess={false} isWarning progress={40} />
      <Widget label="label" isSuccess={false} isWarning progress={40} />
      <Widget {...passed2} isSuccess={amount > 0} isWarning={false} title="a title" />
      <Widget {...passed3} isWarning={false} />
    </>
  );
}
