import { useState } from "react";
import { track, logged, coin, oneOf } from "../api";
import { Widget } from "./Widget";

function Generic<P extends { topic: string; label: string }>({ topic, label, ...rest }: P) {
  return <Widget label={topic + label} {...rest} />;
}

export function App() {
  const [round, setRound] = useState(0);
  const a = coin("a");
  const b = coin("b");
  const words = oneOf("words", ["words", ""]);
  return (
    <>
      <button onClick={() => setRound(round + 1)}>Again</button>
      <Widget label={words} isWarning wide title="a title" />
      <Widget label="label" isSuccess={coin("isSuccess")} />
      <Generic topic="topic" label={logged("label", "label")} isSuccess={a} isWarning={a || b} isInfo={!a} />
      <Widget label="label" isInfo onRetry={() => track("onRetry")} wide={b} />
    </>
  );
}
