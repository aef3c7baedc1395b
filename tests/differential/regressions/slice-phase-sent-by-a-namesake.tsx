import { configureStore, createAsyncThunk, createSlice } from "@reduxjs/toolkit";
import { Provider, useSelector } from "react-redux";
import { fetchUser } from "../api";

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
  reducers: {},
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

const take = (type: string) => store.dispatch({ type });

function Page() {
  const loading = useSelector((root: Root) => root.main.loading);
  const error = useSelector((root: Root) => root.main.error);
  return (
    <p>
      <button disabled={loading} onClick={() => store.dispatch(load())}>
        Load
      </button>
      <button onClick={() => take("main/load/fulfilled")}>Other</button>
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
