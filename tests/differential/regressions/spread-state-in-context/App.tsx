import { createContext, useCallback, useContext, useEffect, useRef, useState, type ReactNode } from "react";
import { submit, track, coin, t } from "../api";

interface State {
  isSaving: boolean;
  error: string | null;
}

interface Resource {
  isSaving: boolean;
  error: string | null;
  save: () => void;
}

const ResourceContext = createContext<Resource | null>(null);

export function ResourceProvider({ id, children }: { id: number; children: ReactNode }) {
  const [state, setState] = useState<State>({ isSaving: false, error: null });
  const { isSaving, error } = state;
  const latest = useRef(0);

  const save = useCallback(async () => {
    const ticket = ++latest.current;
    try {
      setState({ isSaving: true, error: null });
      if (coin("save start")) return;
      const reply = await submit("save", id);
      if (ticket !== latest.current) return;
      if (!reply.ok) throw new Error(reply.message || "Refused");
    } catch {
      if (ticket !== latest.current) return;
      setState({ isSaving: false, error: t("failed") });
    }
  }, [id, isSaving, error]);

  useEffect(() => {
    track("effect 0", isSaving);
  }, [error]);

  return <ResourceContext.Provider value={{ ...state, save }}>{children}</ResourceContext.Provider>;
}

export function useResource() {
  const resource = useContext(ResourceContext);
  if (!resource) throw new Error("No provider");
  return resource;
}

function Panel0() {
  const { isSaving: theIsSaving, error: theError, save: theSave } = useResource();
  return (
    <div>
      {theError ? <p>flag 1 {theError}</p> : theIsSaving ? <p>flag 0</p> : <h1>rest </h1>}
      <button onClick={theSave}>Save</button>
    </div>
  );
}

export function App() {
  const id = 1;
  return (
    <>
      <ResourceProvider id={id}>
        <Panel0 />
      </ResourceProvider>
    </>
  );
}
