import { useState } from "react";
import { fetchUser } from "../api";

let tries = 0;

export function App() {
  const [state, setState] = useState<{ loading: boolean; tries: number; error: string | null }>({
    loading: false,
    tries: 0,
    error: null,
  });
  async function load() {
    setState({ loading: true, tries: 0, error: null });
    try {
      await fetchUser("load");
      setState({ loading: false, tries: 0, error: null });
    } catch {
      setState({ loading: false, tries: ++tries, error: `Try ${tries} failed` });
    }
  }
  return (
    <p>
      <button disabled={state.loading} onClick={load}>
        Load
      </button>
      {state.tries} {state.error && <b>{state.error}</b>}
    </p>
  );
}
