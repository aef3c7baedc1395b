import { useEffect, useLayoutEffect, useState } from "react";
import { fetchUser, validate, type User } from "../api";

function Panel({ id }: { id: number }) {
  const [user, setUser] = useState<User>();
  const [isLoading, setIsLoading] = useState(true);
  const [error, setError] = useState<string | null>(null);

  useEffect(() => {
    let active = true;
    async function run() {
      try {
        setIsLoading(true);
        setError(null);
        validate("load");
        setUser(undefined);
        const reply = await fetchUser("load", id);
        if (active) setUser(reply);
      } catch {
        if (active) setError("Failed");
      } finally {
        if (active) setIsLoading(false);
      }
    }
    void run();
    return () => {
      active = false;
    };
  }, [id]);

  useLayoutEffect(() => {
    setError(null);
  }, [id]);

  if (isLoading) return <p>flag 0</p>;
  if (error) return <p>flag 1 {error}</p>;
  return (
    <div>
      <h1>rest {user?.name}</h1>
    </div>
  );
}

export function App() {
  const [id, setId] = useState(1);
  return (
    <>
      <button onClick={() => setId(id + 1)}>Next</button>
      <Panel id={id} />
    </>
  );
}
