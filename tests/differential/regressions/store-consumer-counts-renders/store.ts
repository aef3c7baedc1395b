import { fetchUser } from "../api";
import { create } from "zustand";
import { devtools } from "zustand/middleware";

interface Store {
  isLoading: boolean;
  error: string | null;
  count: number;
  load: () => Promise<void>;
}

export const useStore = create<Store>()(
  devtools((set) => ({
    isLoading: false,
    error: null,
    count: 0,
    load: async () => {
      set({ isLoading: true, error: null });
      await fetchUser("load")
        .then(() => {})
        .catch(() => {
          set({ error: "failed" });
        })
        .finally(() => {
          set({ isLoading: false });
        });
    },
  })),
);
