import { useEffect } from "react";
import { track } from "../api";
import { useResource } from "./resource";

function Mounted({ label }: { label: string }) {
  useEffect(() => {
    track("mounted", label);
    return () => track("unmounted", label);
  }, [label]);
  return null;
}

function Panel0({ id }: { id: number }) {
  const { showCreate, showEdit, target, openCreate, openEdit, close } = useResource(id);
  // about the view
  return (
    <div>
      {showCreate === true && <p>flag 0</p>}
      {!(showCreate === true) && showEdit && (
        <p>
          flag 1 {target!.name} <Mounted label="flag 1" />
        </p>
      )}
      {!(showCreate === true) && !showEdit && <h1>rest </h1>}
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
      <>
        <Panel0 id={id} />
      </>
    </>
  );
}
