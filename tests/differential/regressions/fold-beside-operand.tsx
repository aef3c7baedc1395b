import { useState } from "react";
import { type User } from "../api";

function Panel({ id }: { id: number }) {
  const [showCreate, setShowCreate] = useState(false);
  const [target, setTarget] = useState<User | null>(null);
  const [showEdit, setShowEdit] = useState(false);

  const openCreate = () => {
    setShowCreate(true);
    setShowEdit(false);
    setTarget(null);
  };

  const openEdit = (chosen: User) => {
    setShowEdit(true);
    setTarget(chosen);
    setShowCreate(false);
  };

  const close = () => {
    setShowCreate(false);
    setShowEdit(false);
    setTarget(null);
  };

  return (
    <div>
      <hr data-on={target || showEdit || undefined} />
      {showCreate ? <p>flag 0</p> : showEdit ? <p>flag 1 {target?.name}</p> : <h1>rest </h1>}
      <button onClick={openCreate}>OpenCreate</button>
      <button onClick={() => openEdit({ id: 7, name: "seven" })}>OpenEdit</button>
      <button onClick={close}>Close</button>
    </div>
  );
}

export function App() {
  const id = 1;
  return (
    <>
      <Panel id={id} />
    </>
  );
}
