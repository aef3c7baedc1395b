import { useEffect } from "react";
import { track } from "../api";
import { useStore } from "./store";

function View0() {
  const isLoading = useStore((state) => state.isLoading);
  const count = useStore((state) => state.count);
  return (
    <div data-consumer="View0">
      {isLoading && <progress />}
      <u>{count}</u>
    </div>
  );
}

function View1() {
  const isLoading = useStore((state) => state.isLoading);
  const error = useStore((state) => state.error);
  const count = useStore((state) => state.count);
  useEffect(() => track("View1 rendered"));
  return (
    <div data-consumer="View1">
      <i>{String(isLoading)}</i>
      <p>{error ?? "fine"}</p>
      <u>{count}</u>
    </div>
  );
}

function Page() {
  return (
    <section>
      <button onClick={() => useStore.getState().load()}>load</button>
      <button
        onClick={() => {
          const { error } = useStore.getState();
          track(error);
        }}
      >
        peek
      </button>
      <View0 />
      <View1 />
    </section>
  );
}

export function App() {
  return <Page />;
}
