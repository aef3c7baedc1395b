import { useImperativeHandle, useState } from "react";
import { track } from "../api";
const handle = (value: unknown) => void track("handle", value);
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
  useImperativeHandle(handle, () => 1);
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
