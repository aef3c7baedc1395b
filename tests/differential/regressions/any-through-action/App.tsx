import { useCallback, useEffect, useReducer, useState } from "react";
import { fetchBody, track, type User } from "../api";

interface State {
  isFetching: boolean;
  data: User | null;
}

type Action = { type: "step0"; data: User } | { type: "step1" } | { type: "step2" };

function reducer(state: State, action: Action): State {
  switch (action.type) {
    case "step0":
      return { ...state, data: action.data };
    case "step1":
      return { ...state, isFetching: false };
    case "step2":
      return { ...state, isFetching: true, data: null };
  }
}

function Panel({ id }: { id: number }) {
  const [state, dispatch] = useReducer(reducer, { isFetching: true, data: null });

  const load = useCallback(async () => {
    dispatch({ type: "step2" });
    try {
      const reply = await fetchBody("load", id);
      dispatch({ type: "step0", data: reply.user });
    } catch {
      track("load failure");
      track("load failed");
    } finally {
      dispatch({ type: "step1" });
    }
  }, [id]);

  useEffect(() => {
    void load();
  }, [load]);

  if (state.isFetching) {
    return (
      <div>
        <p>flag 0</p>
        <button disabled={state.isFetching} onClick={() => void load()}>
          Load
        </button>
      </div>
    );
  }
  return (
    <div>
      <h1>rest {state.data && state.data.name}</h1>
      <button disabled={state.isFetching} onClick={() => void load()}>
        Load
      </button>
    </div>
  );
}

export function App() {
  const [id, setId] = useState(1);
  return (
    <>
      <button onClick={() => setId(id + 1)}>Next</button>
      <Panel id={id} />
    </>
  );
}
