import { configureStore, createAsyncThunk, createSlice } from "@reduxjs/toolkit";
import { useEffect } from "react";
import { Provider, useSelector } from "react-redux";
import { fetchUser, track } from "../api";

interface State {
  loading: boolean;
  error: string | null;
  items: string[];
}
const initialState: State = { loading: false, error: null, items: [] };
const load = createAsyncThunk("main/load", () => fetchUser("load"));
const slice = createSlice({
  name: "main",
  initialState,
  reducers: {
    reset(state) {
      state.loading = false;
      state.error = null;
    },
  },
  extraReducers: (builder) => {
    builder.addCase(load.pending, (state) => {
      state.loading = true;
      state.error = null;
    });
    builder.addCase(load.fulfilled, (state) => {
      state.loading = false;
    });
    builder.addCase(load.rejected, (state) => {
      state.loading = false;
      state.error = "Failed";
    });
  },
});
const store = configureStore({ reducer: { main: slice.reducer } });
type Root = ReturnType<typeof store.getState>;

function Page() {
  const loading = useSelector((root: Root) => root.main.loading);
  const error = useSelector((root: Root) => root.main.error);
  const items = useSelector((root: Root) => root.main.items.filter(Boolean));
  useEffect(() => track("items"), [items]);
  return (
    <p>
      <button disabled={loading} onClick={() => store.dispatch(load())}>
        Load
      </button>
      <button onClick={() => store.dispatch(slice.actions.reset())}>Other</button>
      {loading && <progress />} {error && <b>{error}</b>}
    </p>
  );
}

export function App() {
  return (
    <Provider store={store}>
      <Page />
    </Provider>
  );
}
