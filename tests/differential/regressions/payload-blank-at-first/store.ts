import { fetchUser, type User } from "../api";
import { create } from "zustand";

interface Store {
  user: User | null;
  isSaving: boolean;
  error: string | undefined;
  count: number;
  load: () => Promise<void>;
  signOut: () => void;
  bump: () => void;
}

export const useStore = create<Store>()((set, get) => ({
  user: null,
  isSaving: false,
  error: undefined,
  count: 0,
  load: async () => {
    if (get().isSaving) return;
    set({ isSaving: true, error: undefined, user: null });
    await fetchUser("load")
      .then((reply) => {
        set({ count: 7, user: reply });
      })
      .catch(() => {
        set((state) => ({ error: "failed", isSaving: false, count: state.count + 1 }));
      });
  },
  signOut: () => {
    set((state) => ({ ...state, error: undefined, user: null }));
  },
  bump: () => {
    set({ count: 1 });
  },
}));
