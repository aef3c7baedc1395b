import { useState } from "react";

export function useResource(id: number) {
  const [isRenameOpen, setRenameOpen] = useState(false);
  const [isAddOpen, setAddOpen] = useState(false);

  const openAdd = () => {
    setAddOpen(true);
  };

  function openRename() {
    setRenameOpen(true);
    setAddOpen(false);
  }

  const close = () => {
    setAddOpen(false);
    setRenameOpen(false);
  };

  return { isAddOpen, isRenameOpen, openAdd, openRename, close };
}

function Panel0({ id }: { id: number }) {
  const { isAddOpen, isRenameOpen, openAdd, openRename, close } = useResource(id);
  if (isAddOpen) {
    return (
      <div>
        <p>flag 0</p>
        {!isAddOpen && !isRenameOpen && (
          <button
            onClick={() => {
              openAdd();
              openAdd();
            }}
          >
            OpenAdd
          </button>
        )}
        <button onClick={openRename}>OpenRename</button>
        <button onClick={close}>Close</button>
      </div>
    );
  }
  if (isRenameOpen) return <p>flag 1</p>;
  return (
    <div>
      <h1>rest </h1>
      {!isAddOpen && !isRenameOpen && (
        <button
          onClick={() => {
            openAdd();
            openAdd();
          }}
        >
          OpenAdd
        </button>
      )}
      <button onClick={openRename}>OpenRename</button>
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
