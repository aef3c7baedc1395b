import { memo, useEffect } from "react";
import { track } from "../api";
import { useResource } from "./resource";

const Watcher = memo(function Watcher({ value }: { value: unknown }) {
  useEffect(() => track("watcher", value));
  return null;
});

function Panel0({ id }: { id: number }) {
  const resource = useResource(id);
  return (
    <div>
      {resource.isFetching && <p>flag 0</p>}
      {!resource.isFetching && resource.errorMessage && <p>flag 1 {resource.errorMessage}</p>}
      {!resource.isFetching && !resource.errorMessage && <h1>rest {resource.data ? resource.data : "none"}</h1>}
      <button onClick={() => resource.dismiss()}>Dismiss</button>
    </div>
  );
}

function Panel1({ id }: { id: number }) {
  const { isFetching, errorMessage, data, dismiss } = useResource(id);
  return (
    <div>
      <Watcher value={errorMessage} />
      {isFetching && <p>flag 0</p>}
      {errorMessage !== "" && <p>flag 1 {errorMessage}</p>}
      {!isFetching && <h1>rest {data || "none"}</h1>}
      <button onClick={dismiss}>Dismiss</button>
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
