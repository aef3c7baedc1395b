import { useEffect, useState } from "react";
import { flushSync } from "react-dom";
import { track, type User } from "../api";

function Counter() {
  useEffect(() => track("drawn"));
  return null;
}

export function App() {
  const [target, setTarget] = useState<User | null>(null);
  const [isAddOpen, setIsAddOpen] = useState(false);
  const [, setTick] = useState(0);
  const openAdd = (chosen: User) => {
    flushSync(() => setTick((tick) => tick + 1));
    setIsAddOpen(true);
    setTarget(chosen);
  };
  function close() {
    setIsAddOpen(false);
    setTarget(null);
  }
  return (
    <div onClick={close}>
      <Counter />
      {isAddOpen && <p>{target && target.name}</p>}
      <button onClick={() => openAdd({ id: 7, name: "seven" })}>Add</button>
    </div>
  );
}
