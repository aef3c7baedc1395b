import { useEffect, useState } from "react";
import { flushSync } from "react-dom";
import { track, type User } from "../api";

interface Resource {
  isAddOpen: boolean;
  target: User | null;
  openAdd: (chosen: any) => void;
  close: () => void;
}

export function useResource(id: number): Resource {
  const [target, setTarget] = useState<User | null>(null);
  const [isAddOpen, setIsAddOpen] = useState(false);
  const [, setTick] = useState(0);

  const openAdd = (chosen: User) => {
    flushSync(() => setTick((tick) => tick + 1));
    track("page", document.body.textContent);
    setIsAddOpen(true);
    setTarget(chosen);
  };

  function close() {
    setIsAddOpen(false);
    setTarget(null);
  }

  useEffect(() => {
    track("effect 0", isAddOpen);
  }, [isAddOpen]);

  return { isAddOpen, target, openAdd, close };
}
