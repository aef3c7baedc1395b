import * as React from "react";
import { type User } from "../api";

export function App() {
  const [showCreate, setShowCreate] = React.useState(false);
  const [target, setTarget] = React.useState(null as User | null);
  const [showEdit, setShowEdit] = React.useState(false);

  const openCreate = () => {
    setShowCreate(true);
    setShowEdit(false);
    setTarget(null);
  };
  const openEdit = (chosen: User) =>
    setTimeout(() => {
      setShowEdit(true);
      setTarget(chosen);
      setShowCreate(false);
    }, 300);

  return (
    <div>
      {showCreate ? <p>New</p> : showEdit ? <p>{target!["name"]}</p> : <h1>Users</h1>}
      <button onClick={openCreate}>Create</button>
      <button onClick={() => openEdit({ id: 7, name: "seven" })}>Edit</button>
    </div>
  );
}
