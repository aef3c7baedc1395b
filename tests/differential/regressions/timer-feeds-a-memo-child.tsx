import { memo, useEffect, useState } from "react";
import { fetchUser, track, type User } from "../api";

const Watcher = memo(function Watcher({ value }: { value: unknown }) {
  useEffect(() => track("watcher", value));
  return null;
});

function Panel({ id }: { id: number }) {
  const [user, setUser] = useState<User | null>(null);
  const [error, setError] = useState<string | null>(null);
  const [isLoading, setIsLoading] = useState(true);

  async function load() {
    setIsLoading(true);
    setError(null);
    setUser(null);
    try {
      const reply = await fetchUser("load", id);
      setUser(reply);
      setError(null);
    } catch (caught) {
      setError(caught instanceof Error ? caught.message : "Unknown");
    } finally {
      setIsLoading(false);
    }
  }

  useEffect(() => {
    void load();
  }, []);

  useEffect(() => {
    const poll = setInterval(load, 5000);
    return () => clearInterval(poll);
  }, []);

  return (
    <div>
      <Watcher value={error} />
      {isLoading ? <p>flag 0</p> : error ? <p>flag 1 {error}</p> : <h1>rest {user?.name ?? "none"}</h1>}
      <button disabled={isLoading} onClick={load}>
        Load
      </button>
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
