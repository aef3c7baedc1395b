import { track } from "../api";
import { useShallow } from "zustand/react/shallow";
import { useStore } from "./store";

function View0() {
  const { loading, error, count } = useStore(
    useShallow((state) => ({ loading: state.loading, error: state.error, count: state.count })),
  );
  return (
    <div data-consumer="View0">
      <i>{String(loading)}</i>
      {error && <p>{error}</p>}
      <u>{count}</u>
    </div>
  );
}

function Page() {
  return (
    <section>
      <button onClick={() => useStore.getState().load()}>load</button>
      <button onClick={() => useStore.getState().save()}>save</button>
      <button onClick={() => useStore.getState().clearError()}>clearError</button>
      <button onClick={() => useStore.getState().signOut()}>signOut</button>
      <button onClick={() => useStore.getState().cancel()}>cancel</button>
      <button
        onClick={() => {
          const { error } = useStore.getState();
          track(error);
        }}
      >
        peek
      </button>
      <View0 />
    </section>
  );
}

export function App() {
  return <Page />;
}
