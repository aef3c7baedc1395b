import { useCallback, useState, type FC } from "react";
import { type User } from "../api";

const Panel: FC<{ id: number }> = ({ id }) => {
  const [isRenameOpen, setIsRenameOpen] = useState(false);
  const [target, setTarget] = useState<User | null>(null);
  const [isAddOpen, setIsAddOpen] = useState(false); // about the boolean cell 0

  async function openAdd(chosen: User) {
    await Promise.resolve();
    // about openAdd body
    setIsAddOpen(true);
    setTarget(chosen);
  }

  const openRename = useCallback((chosen: User) => {
    setIsRenameOpen((previous) => !previous);
    setTarget(chosen);
    setIsAddOpen(false);
  }, []);

  const close = useCallback(() => {
    setIsRenameOpen(false);
    setIsAddOpen(false);
  }, []);

  if (isAddOpen) return <p>flag 0 {target!.name}</p>;
  if (isRenameOpen === true) {
    return (
      <div>
        <p>flag 1 {target!.name}</p>
        {!isAddOpen && !isRenameOpen && <button onClick={() => openAdd({ id: 7, name: "seven" })}>OpenAdd</button>}
        <button onClick={() => openRename({ id: 7, name: "seven" })}>OpenRename</button>
        <button onClick={close}>Close</button>
      </div>
    );
  }
  return (
    <div>
      <hr title={JSON.stringify({ isAddOpen })} />
      <h1>rest </h1>
      {!isAddOpen && !isRenameOpen && <button onClick={() => openAdd({ id: 7, name: "seven" })}>OpenAdd</button>}
      <button onClick={() => openRename({ id: 7, name: "seven" })}>OpenRename</button>
      <button onClick={close}>Close</button>
    </div>
  );
};

export function App() {
  const id = 1;
  return (
    <>
      <Panel id={id} />
    </>
  );
}
