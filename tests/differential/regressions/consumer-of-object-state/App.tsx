import { memo, useEffect, type ReactNode } from "react";
import { track } from "../api";
import { ResourceProvider, useResource } from "./resource";

function Show({ when, children }: { when: unknown; children: ReactNode }) {
  return when ? <>{children}</> : null;
}

const Watcher = memo(function Watcher({ value }: { value: unknown }) {
  useEffect(() => track("watcher", value));
  return null;
});

function Panel0() {
  const { loading, error, user, draft, write } = useResource();
  return (
    <div>
      <Watcher value={write} />
      {!(loading && !user) && <br />}
      <small>{draft}</small>
      <Show when={!!error}>
        <p>flag 1 {error || "none"}</p>
      </Show>
      <Show when={loading}>
        <p>flag 0</p>
      </Show>
      <h1>rest {user != null && user.name}</h1>
      <input onChange={() => void write()} />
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
