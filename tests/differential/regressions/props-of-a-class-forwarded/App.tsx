import { useState, type ComponentProps } from "react";
import { coin, oneOf } from "../api";
import { Widget } from "./Widget";

const Forward = (props: ComponentProps<typeof Widget>) => <Widget {...props} />;

export function App() {
  const [round, setRound] = useState(0);
  const a = coin("a");
  const b = coin("b");
  const amount = oneOf("amount", [0, 1, 2]);
  return (
    <>
      <button onClick={() => setRound(round + 1)}>Again</button>
      <Widget level={40} kind="meter" />
      {b && <Widget body={a ? "body" : undefined} kind="text" />}
      <Forward kind={a ? "meter" : "rule"} level={amount} />
      <Widget kind="text" body="body" />
    </>
  );
}
