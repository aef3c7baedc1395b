import { useState } from "react";
import { logged, coin, oneOf } from "../api";
import { Widget } from "./Widget";

export function App() {
  const [round, setRound] = useState(0);
  const a = coin("a");
  const maybe = oneOf("maybe", [true, false, undefined]);
  const words = oneOf("words", ["words", ""]);
  return (
    <>
      <button onClick={() => setRound(round + 1)}>Again</button>
      <Widget label="label" wide isWarning={maybe} />
      <Widget label={words} isWarning={maybe} message="message" {...{ wide: logged("wide", true) }} />
      <Widget isSuccess={a} isInfo={!a} isWarning={logged("isWarning", a)} message="message" label={words} />
    </>
  );
}
