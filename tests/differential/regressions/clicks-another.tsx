import { useRef, useState } from "react";

function Tabs() {
  const [isEditing, setIsEditing] = useState(false);
  const [isSharing, setIsSharing] = useState(false);
  function edit() {
    setIsEditing(true);
    setIsSharing(false);
  }
  function share() {
    setIsEditing(false);
    setIsSharing(true);
  }
  const other = useRef<HTMLButtonElement>(null);
  return (
    <div>
      <button onClick={edit}>Edit</button>
      <button onClick={share}>Share</button>
      {!isEditing && !isSharing && (
        <>
          <button ref={other} onClick={() => setIsSharing(true)}>
            Hidden
          </button>
          <button
            onClick={() => {
              setIsEditing(true);
              other.current?.click();
            }}
          >
            Both
          </button>
        </>
      )}
      {isEditing && <p>Editing</p>}
      {isSharing && <p>Sharing</p>}
    </div>
  );
}
export function App() {
  return <Tabs />;
}
