import { useEffect, useState } from "react";

function Child({ onValid }: { onValid(): void }) {
  useEffect(() => onValid(), [onValid]);
  return null;
}
export function App() {
  const [isEditing, setIsEditing] = useState(false);
  const [isDeleting, setIsDeleting] = useState(false);
  const close = () => {
    setIsEditing(false);
    setIsDeleting(false);
  };
  const [auto, setAuto] = useState(false);
  return (
    <div>
      <button
        onClick={() => {
          setIsEditing(true);
          setIsDeleting(false);
        }}
      >
        Edit
      </button>
      <button
        onClick={() => {
          setIsEditing(false);
          setIsDeleting(true);
        }}
      >
        Delete
      </button>
      <button onClick={() => setAuto(!auto)}>Auto</button>
      {auto && <Child onValid={close} />}
      {isEditing && "editing"}
      {isDeleting && "deleting"}
    </div>
  );
}
