import { createContext, useState } from "react";
import { track } from "../api";
const Theme = createContext(0);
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
      <Theme.Consumer>
        {() => {
          track("drawn");
          return null;
        }}
      </Theme.Consumer>
      {isEditing && <p>Editing</p>}
      {isSharing && <p>Sharing</p>}
    </div>
  );
}
export function App() {
  return <Tabs />;
}
