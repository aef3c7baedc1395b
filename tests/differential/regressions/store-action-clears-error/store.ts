import { fetchUser, track, t } from "../api";
import { create } from "zustand";
import { subscribeWithSelector } from "zustand/middleware";

interface Store {
  loading: boolean;
  error: string | null;
  count: number;
  load: () => Promise<void>;
  save: () => Promise<void>;
  clearError: () => void;
  signOut: () => void;
  cancel: () => void;
}

export const useStore = create<Store>()(
  subscribeWithSelector((set, get) => ({
    loading: false,
    error: null,
    count: 0,
    load: async () => {
      set({ loading: true });
      try {
        await fetchUser("load");
        get().clearError();
      } catch {
        set({ error: t("failed") });
      } finally {
        set({ loading: false });
      }
    },
    save: async () => {
      if (get().loading) return;
      set((state) => ({ ...state, loading: true, error: null }));
      get().clearError();
      try {
        await fetchUser("save");
        track("after success", get().loading);
      } catch (cause) {
        set({ error: (cause as Error).message });
      } finally {
        set({ loading: false });
      }
    },
    clearError: () => {
      set({ error: null });
    },
    signOut: () => {
      set({ error: null });
    },
    cancel: () => {
      set({ loading: false });
    },
  })),
);
