import { useState } from "react";
import { send } from "../api";

interface State {
  isSaving: boolean;
  error: string | null;
}

function Panel({ id }: { id: number }) {
  const [state, setState] = useState<State>({ isSaving: false, error: null });
  const { isSaving, error } = state;

  const save = () => {
    setState((previous) => ({ ...previous, isSaving: true, error: null }));
    send("save", id)
      .then(() => setState({ isSaving: false, error: null }))
      .catch(() => setState((previous) => ({ ...previous, error: "Failed", isSaving: false })));
  };

  return (
    <div>
      {[1, 2].map((state) => (isSaving ? <br key={state} /> : state))}
      {isSaving ? <p>flag 0</p> : error ? <p>flag 1 {error}</p> : <h1>rest </h1>}
      <button onClick={save}>Save</button>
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
