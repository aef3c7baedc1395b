import { useCallback, useEffect, useLayoutEffect, useState } from "react";
import { track, type User } from "../api";

function Mounted({ label }: { label: string }) {
  useEffect(() => {
    track("mounted", label);
    return () => track("unmounted", label);
  }, [label]);
  return null;
}

function Panel({ id }: { id: number }) {
  const [target, setTarget] = useState<User | null>(null);
  const [isEditing, setIsEditing] = useState(false);
  const [isConfirming, setIsConfirming] = useState(false);

  function openEditing() {
    setIsEditing((previous) => !previous);
  }

  const openConfirming = useCallback((chosen: User) => {
    setTarget(chosen);
    setIsEditing(false);
    setIsConfirming(true);
  }, []);

  const close = () => {
    setIsEditing(false);
    setIsConfirming(false);
    setTarget(null);
  };

  useLayoutEffect(() => {
    track("rendered");
  });

  if (isEditing === true) return <p>flag 0</p>;
  if (isConfirming) {
    return (
      <div>
        <p>
          flag 1 {target?.name} <Mounted label="flag 1" />
        </p>
        {!isEditing && !isConfirming && (
          <fieldset>
            <button onClick={openEditing}>OpenEditing</button>
          </fieldset>
        )}
        <button onClick={() => openConfirming({ id: 7, name: "seven" })}>OpenConfirming</button>
        <button
          onClick={() => {
            close();
            close();
          }}
        >
          Close
        </button>
      </div>
    );
  }
  return (
    <div>
      <h1>rest </h1>
      {!isEditing && !isConfirming && (
        <fieldset>
          <button onClick={openEditing}>OpenEditing{isEditing ? "…" : ""}</button>
        </fieldset>
      )}
      <button onClick={() => openConfirming({ id: 7, name: "seven" })}>OpenConfirming</button>
      <button
        onClick={() => {
          close();
          close();
        }}
      >
        Close
      </button>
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
