import { useEffect, useState, type ComponentType } from "react";
import { track } from "../api";
function Probe() {
  useEffect(() => track("probe"));
  return null;
}
function Slot({ part: Part }: { part: ComponentType }) {
  return <Part />;
}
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

  return (
    <div>
      <button onClick={edit}>Edit</button>
      <button onClick={share}>Share</button>
      <Slot part={Probe} />
      {isEditing && <p>Editing</p>}
      {isSharing && <p>Sharing</p>}
    </div>
  );
}
export function App() {
  return <Tabs />;
}
