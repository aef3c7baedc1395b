import { useState, type ComponentProps } from "react";
import { logged, coin } from "../api";
import { Widget } from "./Widget";

const Forward = (props: ComponentProps<typeof Widget>) => <Widget {...props} />;

export function App() {
  const [round, setRound] = useState(0);
  const a = coin("a");
  const b = coin("b");
  return (
    <>
      <button onClick={() => setRound(round + 1)}>Again</button>
      <Forward label="label" />
      <Widget label="label" pinned={a} message={logged("message", "message")} archived={b} />
      <Widget message="message" pinned label="label" />
    </>
  );
}
