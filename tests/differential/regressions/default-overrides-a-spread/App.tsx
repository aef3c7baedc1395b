import { Through } from "./through-App";
import { useState, type ComponentProps } from "react";
import { Widget } from "./Widget";

export function App() {
  const [round, setRound] = useState(0);
  const passed1: ComponentProps<typeof Widget> = { label: "label", pinned: true };
  const story1 = (more: Partial<ComponentProps<typeof Widget>>) => <Widget {...passed1} {...more} />;
  return (
    <>
      <Through onClick={() => setRound(round + 1)}>Again</Through>
      <Widget label="label" pinned />
      {story1({ pinned: false })}
    </>
  );
}
