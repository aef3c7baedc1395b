import { type ReactNode } from "react";
import { useResource } from "./resource";

function Banner({ isLoading, isError }: { isLoading?: boolean; isError?: boolean }) {
  if (isLoading) return <i>Working</i>;
  if (isError) return <b>Trouble</b>;
  return null;
}

function Untabbable({ onClick, disabled, children }: { onClick: () => void; disabled?: boolean; children: ReactNode }) {
  return (
    <button tabIndex={disabled ? -1 : 0} onClick={onClick}>
      {children}
    </button>
  );
}

function Panel0({ id }: { id: number }) {
  const resource = useResource(id);
  return (
    <div>
      <Banner isLoading={resource.isEditing} isError={!!resource.target} />
      <hr aria-busy={resource.isEditing} />
      {resource.isEditing === true ? <p>flag 0 {resource.target?.name ?? "none"}</p> : <h1>rest </h1>}
      <button disabled={resource.isEditing} onClick={() => resource.openEditing({ id: 7, name: "seven" })}>
        OpenEditing
      </button>
      <Untabbable onClick={() => resource.close()}>Close</Untabbable>
    </div>
  );
}

function Panel1({ id }: { id: number }) {
  const { isEditing, target, openEditing, close } = useResource(id);
  return (
    <div>
      <hr title={JSON.stringify({ target })} />
      {isEditing ? <p>flag 0 {target!.name}</p> : <h1>rest </h1>}
      <button disabled={isEditing} onClick={() => openEditing({ id: 7, name: "seven" })}>
        OpenEditing
      </button>
      <button onClick={close}>Close</button>
    </div>
  );
}

export function App() {
  const id = 1;
  return (
    <>
      <>
        <Panel0 id={id} />
        <Panel1 id={id} />
      </>
    </>
  );
}
