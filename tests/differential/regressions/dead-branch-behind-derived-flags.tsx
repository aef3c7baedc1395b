import { useState } from "react";

export function useResource() {
  const [isRenameOpen, setRenameOpen] = useState(false);
  const [isAddOpen, setAddOpen] = useState(false);
  const [isDeleteOpen, setDeleteOpen] = useState(false);

  const openAdd = () => {
    setAddOpen(true);
    setRenameOpen(false);
    setDeleteOpen(false);
  };

  const openRename = () => {
    setRenameOpen(true);
    setAddOpen(false);
    setDeleteOpen(false);
  };

  const openDelete = () => {
    setDeleteOpen(true);
    setAddOpen(false);
    setRenameOpen(false);
  };

  const close = () => {
    setAddOpen(false);
    setRenameOpen(false);
    setDeleteOpen(false);
  };

  return { isAddOpen, isRenameOpen, isDeleteOpen, openAdd, openRename, openDelete, close };
}

export function App() {
  const { isAddOpen, isRenameOpen, isDeleteOpen, openAdd, openRename, openDelete, close } = useResource();
  if (isAddOpen) {
    return (
      <div>
        <p>adding</p>
        {!isAddOpen && !isRenameOpen && !isDeleteOpen && <button onClick={() => openAdd()}>Add</button>}
        <button onClick={close}>Close</button>
      </div>
    );
  }
  return (
    <div>
      {isRenameOpen && <p>renaming</p>}
      {isDeleteOpen && <p>deleting</p>}
      <button disabled={isAddOpen || isRenameOpen || isDeleteOpen} onClick={openAdd}>
        Add
      </button>
      <button disabled={isAddOpen || isRenameOpen || isDeleteOpen} onClick={openRename}>
        Rename
      </button>
      <button disabled={isAddOpen || isRenameOpen || isDeleteOpen} onClick={openDelete}>
        Delete
      </button>
      <button onClick={close}>Close</button>
    </div>
  );
}
