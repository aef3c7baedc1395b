import { memo, useCallback, useEffect, useState } from "react";
import { fetchUser, track, type User } from "../api";

function Mounted({ label }: { label: string }) {
  useEffect(() => {
    track("mounted", label);
    return () => track("unmounted", label);
  }, [label]);
  return null;
}

const Panel = memo(function Panel({ id }: { id: number }) {
  const [user, setUser] = useState<User | null>(null);
  const [error, setError] = useState<Error | null>(null);
  const [isFetching, setIsFetching] = useState(false);

  const load = useCallback(async () => {
    setIsFetching(true);
    await Promise.resolve();
    setError(null);
    try {
      const reply = await fetchUser("load", id);
      setUser(reply);
    } catch (caught) {
      setError(caught instanceof Error ? caught : new Error("Unknown"));
    } finally {
      setIsFetching(false);
    }
  }, [id]);

  function reset() {
    setIsFetching(false);
    setError(null);
    setUser(null);
  }

  useEffect(() => {
    void load();
  }, [load]);

  if (error) {
    return (
      <div>
        <p>
          flag 1 {error.message} <Mounted label="flag 1" />
        </p>
        <form
          onSubmit={(event) => {
            event.preventDefault();
            load();
          }}
        >
          <button type="submit" disabled={isFetching}>
            Load
          </button>
        </form>
        <button onClick={reset}>Reset</button>
      </div>
    );
  }
  if (isFetching) {
    return (
      <div>
        <p>flag 0</p>
        <form
          onSubmit={(event) => {
            event.preventDefault();
            load();
          }}
        >
          <button type="submit" disabled={isFetching}>
            Load
          </button>
        </form>
        <button onClick={reset}>Reset</button>
      </div>
    );
  }
  return (
    <div>
      <hr title={`is ${isFetching}`} />
      <h1>rest {user?.name}</h1>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          load();
        }}
      >
        <button type="submit" disabled={isFetching}>
          Load
        </button>
      </form>
      <button onClick={reset}>Reset</button>
    </div>
  );
});

export function App() {
  const [id, setId] = useState(1);
  return (
    <>
      <button onClick={() => setId(id + 1)}>Next</button>
      <Panel id={id} />
    </>
  );
}
