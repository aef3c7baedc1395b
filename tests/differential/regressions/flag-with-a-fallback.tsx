import { useReducer, type ReactNode } from "react";
import { type User } from "../api";

function Delayed({ onClick, disabled, children }: { onClick: () => void; disabled?: boolean; children: ReactNode }) {
  return (
    <button disabled={disabled} onClick={() => setTimeout(onClick, 200)}>
      {children}
    </button>
  );
}

interface State {
  isAddOpen: boolean;
  isRenameOpen: boolean;
  target: User | null;
}

type Action = { type: "step0" } | { type: "step1"; target: User } | { type: "step2" };

function reducer(state: State, action: Action): State {
  switch (action.type) {
    case "step0":
      return { ...state, isAddOpen: true };
    case "step1":
      return { isAddOpen: false, isRenameOpen: true, target: action.target };
    case "step2":
      return { isAddOpen: false, isRenameOpen: false, target: null };
  }
}

function Panel({ id }: { id: number }) {
  const [state, dispatch] = useReducer(reducer, { isAddOpen: false, isRenameOpen: false, target: null });

  const openAdd = () => {
    dispatch({ type: "step0" });
  };

  const openRename = (chosen: User) => {
    dispatch({ type: "step1", target: chosen });
  };

  const close = () => {
    if (state.isAddOpen === true) return;
    dispatch({ type: "step2" });
  };

  return (
    <div>
      <hr data-on={state.isAddOpen ?? "none"} />
      {state.isAddOpen ? (
        <p>flag 0</p>
      ) : state.isRenameOpen ? (
        <p>flag 1 {state.target ? state.target.name : "none"}</p>
      ) : (
        <h1>rest </h1>
      )}
      {!state.isAddOpen && !state.isRenameOpen && <button onClick={openAdd}>OpenAdd</button>}
      <button onClick={() => openRename({ id: 7, name: "seven" })}>OpenRename</button>
      <Delayed onClick={close}>Close</Delayed>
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
