import { memo, useCallback, useEffect, useState } from "react";
import { track, type User } from "../api";

const Watcher = memo(function Watcher({ value }: { value: unknown }) {
  useEffect(() => track("watcher", value));
  return null;
});

function Automatic({ onReady }: { onReady: () => void }) {
  useEffect(() => void onReady(), []);
  return null;
}

function Panel({ id }: { id: number }) {
  const [showDelete, setShowDelete] = useState(false);
  const [showCreate, setShowCreate] = useState(false);
  const [showEdit, setShowEdit] = useState(false);
  const [target, setTarget] = useState<User | null>(null); // about the User | null cell 3

  const openCreate = useCallback(() => {
    setShowCreate(true);
    setShowEdit(false);
    setShowDelete(false);
    setTarget(null);
  }, []);

  function openEdit() {
    setShowEdit(true);
  }

  const openDelete = (chosen: User) => {
    setShowDelete((previous) => !previous);
    setTarget(chosen);
    setShowCreate(false);
    setShowEdit(false);
  };

  const close = useCallback(() => {
    setTarget(null);
    setShowEdit(false);
    setShowCreate(false);
    setShowDelete(false);
  }, []);

  function cancel() {
    setShowDelete(false);
  }

  return (
    <div>
      <Watcher value={cancel} />
      {showCreate === true ? (
        <p>flag 0</p>
      ) : showEdit ? (
        <p>flag 1</p>
      ) : showDelete ? (
        <p>flag 2 {target != null ? target.name : "none"}</p>
      ) : (
        <h1>rest </h1>
      )}
      <button onClick={openCreate}>OpenCreate</button>
      {!showCreate && !showEdit && !showDelete && <button onClick={openEdit}>OpenEdit</button>}
      <button onClick={() => openDelete({ id: 7, name: "seven" })}>OpenDelete</button>
      <>
        <button onClick={close}>Close</button>
        <Automatic onReady={close} />
      </>
      <button onClick={cancel}>Cancel</button>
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
