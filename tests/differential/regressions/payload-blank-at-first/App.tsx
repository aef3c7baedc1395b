import { useShallow } from "zustand/react/shallow";
import { useStore } from "./store";

function View0() {
  const { isSaving, error, count } = useStore(
    useShallow((state) => ({ isSaving: state.isSaving, error: state.error, count: state.count })),
  );
  return (
    <div data-consumer="View0">
      <i>{String(isSaving)}</i>
      {error && <p>{error}</p>}
      <u>{count}</u>
    </div>
  );
}

function View1() {
  const isSaving = useStore((state) => state.isSaving);
  const error = useStore((state) => state.error);
  const count = useStore((state) => state.count);
  return (
    <div data-consumer="View1">
      {isSaving && <progress />}
      {error && <p>{error}</p>}
      <u>{count}</u>
    </div>
  );
}

function Page() {
  return (
    <section>
      <button onClick={() => useStore.getState().load()}>load</button>
      <button onClick={() => useStore.getState().signOut()}>signOut</button>
      <button onClick={() => useStore.getState().bump()}>bump</button>
      <View0 />
      <View1 />
    </section>
  );
}

export function App() {
  return <Page />;
}
