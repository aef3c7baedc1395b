import { fetchUser, validate, type User } from "../api";
import { create } from "zustand";

interface Store {
  user: User | null;
  loading: boolean;
  error: string | null;
  count: number;
}

export const useStore = create<Store>()(() => ({
  user: null,
  loading: false,
  error: null,
  count: 0,
}));

export async function load() {
  if (useStore.getState().loading) return;
  useStore.setState({ loading: true, error: null });
  try {
    const reply = await fetchUser("load");
    useStore.setState((state) => ({ user: reply, loading: false, count: state.count + 1 }));
  } catch {
    useStore.setState({ loading: false, error: "failed" });
  }
}

export async function save() {
  if (useStore.getState().loading) return;
  useStore.setState((state) => ({ loading: true, error: null, user: null, count: state.count + 1 }));
  try {
    const reply = await fetchUser("save");
    useStore.setState({ user: reply });
    validate("save");
  } catch {
    useStore.setState({ user: null, error: "failed" });
  } finally {
    useStore.setState({ loading: false });
  }
}

export function clearError() {
  useStore.setState({ error: null });
}
