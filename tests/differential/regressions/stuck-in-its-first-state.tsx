// states of Panel: caseA=showCreate | caseB=showEdit | resting
import { useCallback, useEffect, useState } from "react";
import { track, type User } from "../api";

function Mounted({ label }: { label: string }) {
  useEffect(() => {
    track("mounted", label);
    return () => track("unmounted", label);
  }, [label]);
  return null;
}

function Panel({ id }: { id: number }) {
  const [showCreate, setShowCreate] = useState(true);
  const [showEdit, setShowEdit] = useState(false);
  const [target, setTarget] = useState<User | null>(null);

  function openCreate() {
    setShowCreate(true);
    setShowEdit(false);
    setTarget(null);
  }

  const openEdit = (chosen: User) => {
    setShowCreate(false);
    setTarget(chosen);
    setShowEdit(true);
  };

  const close = useCallback(() => {
    setShowCreate(false);
    setShowEdit(false);
    setTarget(null);
  }, []);

  if (showCreate) return <p>flag 0</p>;
  if (showEdit) {
    return (
      <div>
        <p>flag 1 {target ? target.name : "none"}</p>
        <button onClick={openCreate}>OpenCreate</button>
        <button onClick={() => openEdit({ id: 7, name: "seven" })}>OpenEdit</button>
        <button onClick={close}>Close</button>
      </div>
    );
  }
  return (
    <div>
      <hr title={`is ${showCreate && "on"}`} />
      <h1>
        rest <Mounted label="rest" />
      </h1>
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
