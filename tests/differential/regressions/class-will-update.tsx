import { Component, useState, type ReactNode } from "react";
import { track } from "../api";
class Log extends Component<{ children?: ReactNode }> {
  shouldComponentUpdate() {
    track("asked");
    return true;
  }
  render() {
    return null;
  }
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
      <Log />
      {isEditing && <p>Editing</p>}
      {isSharing && <p>Sharing</p>}
    </div>
  );
}
export function App() {
  return <Tabs />;
}
