import { useState } from "react";
import { coin, oneOf } from "../api";
import { Widget } from "./Widget";

export function App() {
  const [round, setRound] = useState(0);
  const b = coin("b");
  const words = oneOf("words", ["words", ""]);
  const loose = oneOf<any>("loose", [0, "yes", "", null, true, false]);
  return (
    <>
      <button onClick={() => setRound(round + 1)}>Again</button>
      <Widget label={words} isSuccess={loose} isWarning={false} isInfo={false} isCritical={false} />
      <Widget isCritical={false} isInfo={false} label="label" isSuccess={false} isWarning />
      {b && <Widget isWarning={false} label="" isSuccess isCritical={false} isInfo={false} />}
      <Widget isCritical={false} isWarning={false} label="label" isInfo={false} isSuccess />
    </>
  );
}
