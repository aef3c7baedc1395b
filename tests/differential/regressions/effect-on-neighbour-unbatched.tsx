import { useEffect, useState } from "react";
import { fetchUser, track, type User } from "../api";

function Panel({ id }: { id: number }) {
  const [isLoading, setIsLoading] = useState(false);
  const [error, setError] = useState<string | null>(null);
  const [user, setUser] = useState<User | null>(null);

  async function load() {
    setIsLoading(true);
    setError(null);
    try {
      const reply = await fetchUser("load", id);
      setUser(reply);
    } catch (caught) {
      setError("Failed");
      setUser(null);
      throw caught;
    } finally {
      setIsLoading(false);
    }
  }

  useEffect(() => {
    track("effect 0", user);
  }, [user]);

  if (isLoading) return <p>flag 0</p>;
  if (error) return <p>flag 1 {error}</p>;
  return (
    <div>
      <h1>rest {user?.name}</h1>
      <button onClick={load}>Load</button>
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
