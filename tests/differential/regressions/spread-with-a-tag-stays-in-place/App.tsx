import { Through } from "./through-App";
import { useState } from "react";
import { logged, coin, oneOf } from "../api";
import { Widget } from "./Widget";

const inbox = {
  get isFull() {
    return logged("read", true);
  },
  enter() {
    return logged("entered", false);
  },
};

export function App() {
  const [round, setRound] = useState(0);
  const a = coin("a");
  const b = coin("b");
  const maybe = oneOf("maybe", [true, false, undefined]);
  const amount = oneOf("amount", [0, 1, 2]);
  return (
    <>
      <Through onClick={() => setRound(round + 1)}>Again</Through>
      <Widget label="label" isLoading small={amount > 0} large={maybe ?? b} />
      <Widget
        label="label"
        isLoading={a && b}
        isError={inbox.isFull}
        progress={40}
        small={a && b}
        large={inbox.enter()}
      />
    </>
  );
}
