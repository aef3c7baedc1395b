import { useEffect, useState } from "react";
import { track, coin } from "../api";

function Panel({ id }: { id: number }) {
  const [showCreate, setShowCreate] = useState(false);
  const [showEdit, setShowEdit] = useState(false);

  const openCreate = () => {
    track("openCreate body");
    setShowEdit(false);
    setShowCreate(true);
  };

  function openEdit() {
    setShowEdit(true);
    if (coin("openEdit either")) {
      setShowCreate(true);
    } else {
      setShowCreate(true);
    }
    setShowCreate(false);
  }

  const close = () => {
    setShowCreate(false);
    setShowEdit(false);
  };

  useEffect(() => {
    setShowCreate(false);
    setShowEdit(false);
  }, [id]);

  useEffect(() => {
    track("rendered");
  });

  return (
    <div>
      {showEdit === true ? <p>flag 1</p> : showCreate ? <p>flag 0</p> : <h1>rest </h1>}
      <button onClick={() => void openCreate()}>OpenCreate</button>
      <button onClick={openEdit}>OpenEdit</button>
      <button onClick={close}>Close</button>
    </div>
  );
}

export function App() {
  const [id, setId] = useState(1);
  return (
    <>
      <button onClick={() => setId(id + 1)}>Next</button>
      <Panel id={id} />
    </>
  );
}
