import { Card, Counter } from "./helpers-App";
import { useEffect, useRef } from "react";
import { track } from "../api";
import { useResource } from "./resource";

function Panel0({ id }: { id: number }) {
  const { isAddOpen, target, openAdd, close } = useResource(id);
  useEffect(() => track("consumer", target), [target]);
  return (
    <div>
      <Card style={[]} />
      <Counter />
      {isAddOpen && <p>flag 0 {target && target.name}</p>}
      {!isAddOpen && <h1>rest </h1>}
      <div onClick={() => close()}>
        <button onClick={() => openAdd({ id: 7, name: "seven" })}>OpenAdd</button>
        <button onClick={close}>Close{isAddOpen ? "…" : ""}</button>
      </div>
    </div>
  );
}

export function App() {
  const id = 1;
  return (
    <>
      <>
        <Panel0 id={id} />
      </>
    </>
  );
}
