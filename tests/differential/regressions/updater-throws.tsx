import { useState } from "react";
import { fetchBody, type User } from "../api";

interface State {
  isLoading: boolean;
  error: string | null;
  user: User | null;
}

function Panel({ id }: { id: number }) {
  const [state, setState] = useState<State>({ isLoading: false, error: null, user: null });

  const load = async () => {
    setState({ isLoading: true, error: null, user: null });
    try {
      const reply = await fetchBody("load", id);
      setState((previous) => ({ ...previous, user: reply.user, isLoading: false }));
    } catch {
      setState((previous) => ({ ...previous, error: "Failed", isLoading: false }));
    }
  };

  if (state.isLoading) return <p>flag 0</p>;
  if (state.error) return <p>flag 1 {state.error}</p>;
  return (
    <div>
      <h1>rest {state.user?.name}</h1>
      <button onClick={load}>Load</button>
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
