import { Mounted, Watcher, Button } from "./helpers-App";
import { memo, useEffect, useState, type ReactNode } from "react";
import { fetchUser, send, track, type User } from "../api";

function Panel({ id }: { id: number }) {
  const [user, setUser] = useState<User>();
  const [error, setError] = useState<string | null>(null);
  const [isFetching, setIsFetching] = useState(true);

  const load = async () => {
    // about load start
    setIsFetching(true);
    setError(null);
    await Promise.resolve();
    try {
      const reply = await fetchUser("load", id);
      setUser(reply);
    } finally {
      setIsFetching(false);
      // about load end
    }
  };

  const remove = () => {
    setIsFetching(true);
    setError(null);
    send("remove", id)
      .then(() => {})
      .catch(() => {
        setError("Failed");
      })
      .finally(() => setIsFetching(false));
  };

  const reset = () => {
    setIsFetching(false);
    setError(null);
    setUser(undefined);
  };

  useEffect(() => {
    void load();
  }, []);

  useEffect(() => {
    if (isFetching) track("effect 0");
  }, [isFetching]);

  return (
    <div>
      <Watcher value={isFetching} />
      <button onClick={() => setTimeout(() => track("later", error), 50)}>Later</button>
      {isFetching === true && <p>flag 0</p>}
      {error != null && (
        <p>
          flag 1 {error} <Mounted label="flag 1" />
        </p>
      )}
      <h1>rest {user && user.name}</h1>
      <div onClick={() => reset()}>
        <button onClick={load}>Load{isFetching ? "…" : ""}</button>
        <Button disabled={isFetching} onClick={remove}>
          Remove
        </Button>
        <button onClick={() => void reset()}>Reset</button>
      </div>
    </div>
  );
}

export function App() {
  const id = 1;
  return (
    <>
      <Panel id={id} />
    </>
  );
}
