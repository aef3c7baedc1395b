import { create } from "zustand";
import { fetchUser } from "../api";

interface Store {
  loading: boolean;
  error: string | null;
  load(): Promise<void>;
  fail(): void;
  run(): void;
}

const attempt = (task: () => void) => task();

const useStore = create<Store>()((set, get) => ({
  loading: false,
  error: null,
  load: async () => {
    if (get().loading) return;
    set({ loading: true, error: null });
    try {
      await fetchUser("load");
      set({ loading: false });
    } catch {
      set({ loading: false, error: "Failed" });
    }
  },
  fail: () => set({ loading: false, error: "Offline" }),
  run: () => {
    set({ loading: true, error: null });
    attempt(get().fail);
    set({ loading: false });
  },
}));

export function App() {
  const loading = useStore((state) => state.loading);
  const error = useStore((state) => state.error);
  return (
    <p>
      <button onClick={() => useStore.getState().load()}>Load</button>
      <button onClick={() => useStore.getState().run()}>Run</button>
      {loading && <progress />} {error && <b>{error}</b>}
    </p>
  );
}
