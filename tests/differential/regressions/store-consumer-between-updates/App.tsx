import { useEffect } from "react";
import { track } from "../api";
import { useShallow } from "zustand/react/shallow";
import { useStore, load, save, clearError } from "./store";

function View0() {
  const isQuiet = useStore((state) => !state.loading && !state.error);
  return <div data-consumer="View0">{isQuiet ? "quiet" : "not quiet"}</div>;
}

function View1() {
  const { loading, count } = useStore(useShallow((state) => ({ loading: state.loading, count: state.count })));
  if (loading) return <progress data-consumer="View1" />;
  return (
    <div data-consumer="View1">
      <u>{count}</u>
    </div>
  );
}

function View2() {
  const { loading, error, count } = useStore(
    useShallow((state) => ({ loading: state.loading, error: state.error, count: state.count })),
  );
  useEffect(() => {
    track("View2", count);
  }, [count]);
  useEffect(() => track("View2 rendered"));
  return (
    <div data-consumer="View2">
      <i>{String(loading)}</i>
      <p>{error ?? "fine"}</p>
      <u>{count}</u>
    </div>
  );
}

function Page() {
  return (
    <section>
      <button onClick={() => load()}>load</button>
      <button onClick={() => save()}>save</button>
      <button onClick={() => clearError()}>clearError</button>
      <View0 />
      <View1 />
      <View2 />
    </section>
  );
}

export function App() {
  return <Page />;
}
