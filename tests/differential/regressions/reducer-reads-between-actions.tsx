// states of Panel: both=isAddOpen+isRenameOpen | caseA=isAddOpen | caseB=isRenameOpen(selectedId) | resting
import { useCallback, useReducer } from "react";

interface State {
  isAddOpen: boolean;
  isRenameOpen: boolean;
  selectedId: number | null;
}

type Action = { type: "step0" } | { type: "step1" } | { type: "step2"; selectedId: number } | { type: "step3" };

function reducer(state: State, action: Action): State {
  switch (action.type) {
    case "step0":
      return { ...state, isAddOpen: !state.isAddOpen, isRenameOpen: false, selectedId: null };
    case "step1":
      return { ...state, isAddOpen: !state.isAddOpen };
    case "step2":
      return { isAddOpen: false, isRenameOpen: true, selectedId: action.selectedId };
    case "step3":
      return { ...state, isAddOpen: false, isRenameOpen: false };
  }
}

function Panel({ id }: { id: number }) {
  const [state, dispatch] = useReducer(reducer, { isAddOpen: true, isRenameOpen: false, selectedId: null });
  const { isAddOpen, isRenameOpen, selectedId } = state;

  const openAdd = () => {
    dispatch({ type: "step0" });
    dispatch({ type: "step1" });
  };

  const openRename = (chosen: number) => {
    dispatch({ type: "step2", selectedId: chosen });
  };

  const close = useCallback(() => {
    dispatch({ type: "step3" });
  }, []);

  return (
    <div>
      {isAddOpen && <p>flag 0</p>}
      {!isAddOpen && isRenameOpen && <p>flag 1 {selectedId !== null && selectedId}</p>}
      {!isAddOpen && !isRenameOpen && <h1>rest </h1>}
      <button onClick={() => void openAdd()}>OpenAdd</button>
      <fieldset disabled={isAddOpen || isRenameOpen}>
        <button onClick={() => openRename(7)}>OpenRename{isAddOpen ? "…" : ""}</button>
      </fieldset>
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
