import { memo, useEffect, type ReactNode } from "react";
import { track } from "../api";
import { ResourceProvider, useResource } from "./resource";

function Button({ onClick, disabled, children }: { onClick: () => void; disabled?: boolean; children: ReactNode }) {
  return (
    <button disabled={disabled} onClick={onClick}>
      {children}
    </button>
  );
}

function Automatic({ onReady }: { onReady: () => void }) {
  useEffect(() => void onReady(), []);
  return null;
}

const Watcher = memo(function Watcher({ value }: { value: unknown }) {
  useEffect(() => track("watcher", value));
  return null;
});

function Panel0() {
  const resource = useResource();
  if (resource.isEditing === true) {
    return (
      <div>
        <p>flag 0</p>
        <Button onClick={() => void resource.openEditing()}>OpenEditing</Button>
        <>
          <button onClick={resource.openConfirming}>OpenConfirming</button>
          <Automatic onReady={resource.openConfirming} />
        </>
        <button onClick={() => resource.close()}>Close</button>
      </div>
    );
  }
  if (resource.isConfirming) {
    return (
      <div>
        <p>flag 1</p>
        <Button onClick={() => void resource.openEditing()}>OpenEditing</Button>
        <>
          <button onClick={resource.openConfirming}>OpenConfirming</button>
          <Automatic onReady={resource.openConfirming} />
        </>
        <button onClick={() => resource.close()}>Close</button>
      </div>
    );
  }
  return (
    <div>
      <hr hidden={!resource.isEditing && !resource.isEditing} />
      <Watcher value={resource.openEditing} />
      <h1>rest </h1>
      <Button onClick={() => void resource.openEditing()}>OpenEditing</Button>
      <>
        <button onClick={resource.openConfirming}>OpenConfirming</button>
        <Automatic onReady={resource.openConfirming} />
      </>
      <button onClick={() => resource.close()}>Close{resource.isEditing ? "…" : ""}</button>
    </div>
  );
}

export function App() {
  const id = 1;
  return (
    <>
      <ResourceProvider id={id}>
        <Panel0 />
      </ResourceProvider>
    </>
  );
}
