import { createContext, useContext, useEffect, useReducer, type ReactNode } from "react";
import { fetchUser, type User } from "../api";

interface State {
  loading: boolean;
  error: string | undefined;
  user: User | null;
  draft: string;
}

type Action =
  | { type: "step0"; user: User }
  | { type: "step1"; error: string }
  | { type: "step2" }
  | { type: "step3" }
  | { type: "step4" };

function reducer(state: State, action: Action): State {
  switch (action.type) {
    case "step0":
      return { ...state, user: action.user };
    case "step1":
      return { ...state, error: action.error };
    case "step2":
      return { ...state, loading: false };
    case "step3":
      return { ...state, loading: true, error: undefined };
    case "step4":
      return { ...state, draft: state.draft + "x" };
    default:
      return state;
  }
}

interface Resource {
  loading: boolean;
  error: string | undefined;
  user: User | null;
  draft: string;
  write: () => void;
}

const ResourceContext = createContext<Resource | null>(null);

export function ResourceProvider({ id, children }: { id: number; children: ReactNode }) {
  const [state, dispatch] = useReducer(reducer, { loading: true, error: undefined, user: null, draft: "" });

  const write = () => {
    dispatch({ type: "step4" });
  };

  useEffect(() => {
    let cancelled = false;
    async function run() {
      dispatch({ type: "step3" });
      try {
        const reply = await fetchUser("load", id);
        dispatch({ type: "step0", user: reply });
      } catch (caught) {
        if (cancelled) return;
        dispatch({ type: "step1", error: caught instanceof Error ? caught.message : "Unknown" });
      } finally {
        if (!cancelled) dispatch({ type: "step2" });
      }
    }
    void run();
    return () => {
      cancelled = true;
    };
  }, []);

  return (
    <ResourceContext.Provider
      value={{ loading: state.loading, error: state.error, user: state.user, draft: state.draft, write }}
    >
      {children}
    </ResourceContext.Provider>
  );
}

export function useResource() {
  const resource = useContext(ResourceContext);
  if (!resource) throw new Error("No provider");
  return resource;
}
