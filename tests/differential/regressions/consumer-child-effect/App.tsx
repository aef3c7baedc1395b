import { createContext, memo, useCallback, useContext, useEffect, useState, type ReactNode } from "react";
import { track, coin } from "../api";

interface Resource {
  showCreate: boolean;
  showEdit: boolean;
  openCreate: () => void;
  openEdit: () => void;
  close: () => void;
  cancel: () => void;
}

const ResourceContext = createContext<Resource | null>(null);

export function ResourceProvider({ id, children }: { id: number; children: ReactNode }) {
  const [showEdit, setShowEdit] = useState(false);
  const [showCreate, setShowCreate] = useState(true);

  const openCreate = useCallback(() => {
    setShowCreate((previous) => !previous);
    setShowEdit(false);
  }, []);

  const openEdit = () => {
    setShowEdit(true);
    setShowCreate(false);
  };

  function close() {
    setShowCreate(false);
    setShowEdit(false);
  }

  const cancel = () => {
    setShowEdit(false);
    if (coin("cancel body")) return;
  };

  return (
    <ResourceContext.Provider value={{ showCreate, showEdit, openCreate, openEdit, close, cancel }}>
      {children}
    </ResourceContext.Provider>
  );
}

export function useResource() {
  const resource = useContext(ResourceContext);
  if (!resource) throw new Error("No provider");
  return resource;
}

const Watcher = memo(function Watcher({ value }: { value: unknown }) {
  useEffect(() => track("watcher", value));
  return null;
});

function Panel0() {
  const { showCreate, showEdit, openCreate, openEdit, close, cancel } = useResource();
  return (
    <div>
      <hr hidden={!showEdit && !showEdit} />
      <Watcher value={cancel} />
      {showCreate === true && <p>flag 0</p>}
      {showEdit === true && <p>flag 1</p>}
      <h1>rest </h1>
      <button onClick={openCreate}>OpenCreate{showCreate ? "…" : ""}</button>
      <button onClick={openEdit}>OpenEdit</button>
      <button onClick={close}>Close</button>
      <button onClick={cancel}>Cancel</button>
    </div>
  );
}

export function App() {
  const id = 1;
  return (
    <>
      <ResourceProvider id={id}>
        <Panel0 />
      </ResourceProvider>
    </>
  );
}
