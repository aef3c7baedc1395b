import { useEffect, useState, type ReactNode } from "react";
import { track } from "../api";

function Delayed({ onClick, disabled, children }: { onClick: () => void; disabled?: boolean; children: ReactNode }) {
  return (
    <button disabled={disabled} onClick={() => setTimeout(onClick, 200)}>
      {children}
    </button>
  );
}

function Panel({ id }: { id: number }) {
  const [isSharing, setIsSharing] = useState(false);
  const [isConfirming, setIsConfirming] = useState(false);
  const [isEditing, setIsEditing] = useState(false);

  function openEditing() {
    setIsEditing(true);
    setIsConfirming(false);
    setIsSharing(false);
  }

  const openConfirming = () => {
    setIsConfirming(true);
    setIsEditing(false);
    setIsSharing(false);
    track("openConfirming body");
  };

  const openSharing = () => {
    setIsSharing(true);
  };

  const close = () => {
    setIsEditing(false);
    setIsConfirming(false);
    setIsSharing(false);
  };

  useEffect(() => {
    track("effect 0", isEditing);
  }, [isEditing]);

  if (isEditing) return <p>flag 0</p>;
  if (isConfirming) return <p>flag 1</p>;
  if (isSharing) return <p>flag 2</p>;
  return (
    <div>
      <h1>rest </h1>
      <button onClick={openEditing}>OpenEditing</button>
      <Delayed onClick={openConfirming}>OpenConfirming</Delayed>
      {!isEditing && !isConfirming && !isSharing && <button onClick={openSharing}>OpenSharing</button>}
      <Delayed onClick={close}>Close</Delayed>
    </div>
  );
}

export function App() {
  const id = 1;
  return (
    <>
      <Panel id={id} />
    </>
  );
}
