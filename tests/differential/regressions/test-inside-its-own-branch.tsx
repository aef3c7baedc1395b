import { useState } from "react";
import { type User } from "../api";

interface State {
  isEditing: boolean;
  isConfirming: boolean;
  target: User | null;
}

function Panel({ id }: { id: number }) {
  const [state, setState] = useState<State>({ isEditing: false, isConfirming: false, target: null });

  const openEditing = (chosen: User) => {
    setState({ isEditing: true, isConfirming: false, target: chosen });
  };

  const openConfirming = (chosen: User) => {
    setState((previous) => ({ ...previous, target: chosen, isConfirming: true }));
  };

  const close = () => {
    setState({ isEditing: false, isConfirming: false, target: null });
  };

  if (state.isEditing) {
    return (
      <div>
        <p>flag 0 {state.target?.name ?? "none"}</p>
        <button onClick={() => openEditing({ id: 7, name: "seven" })}>OpenEditing</button>
        {!state.isEditing && !state.isConfirming && (
          <button onClick={() => openConfirming({ id: 7, name: "seven" })}>OpenConfirming</button>
        )}
        <button onClick={close}>Close</button>
      </div>
    );
  }
  if (state.isConfirming) return <p>flag 1 {state.target?.name ?? "none"}</p>;
  return (
    <div>
      <h1>rest </h1>
      <button onClick={() => openEditing({ id: 7, name: "seven" })}>OpenEditing</button>
      {!state.isEditing && !state.isConfirming && (
        <button onClick={() => openConfirming({ id: 7, name: "seven" })}>OpenConfirming</button>
      )}
      <button onClick={close}>Close</button>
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
