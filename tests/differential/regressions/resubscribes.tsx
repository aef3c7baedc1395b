import { useState, useSyncExternalStore } from "react";
import { track } from "../api";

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
  useSyncExternalStore(
    () => {
      track("on");
      return () => track("off");
    },
    () => 0,
  );
  return (
    <div>
      <button onClick={edit}>Edit</button>
      <button onClick={share}>Share</button>
      {isEditing && <p>Editing</p>}
      {isSharing && <p>Sharing</p>}
    </div>
  );
}
export function App() {
  return <Tabs />;
}
