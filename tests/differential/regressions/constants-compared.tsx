import { useEffect, useState } from "react";
import { fetchUser, type User } from "../api";

function Panel({ id }: { id: number }) {
  const [user, setUser] = useState<User | null>(null);
  const [error, setError] = useState<string | null>(null);
  const [isLoading, setIsLoading] = useState(true);

  useEffect(() => {
    async function run() {
      setIsLoading(true);
      setError(null);
      try {
        const reply = await fetchUser("load", id);
        setUser(reply);
      } catch {
        setError("Failed");
      } finally {
        setIsLoading(false);
      }
    }
    void run();
  }, []);

  if (isLoading) return <p>flag 0</p>;
  if (error) return <p>flag 1 {error}</p>;
  return (
    <div>
      <hr data-same={!user === !error} />
      <h1>rest {user?.name}</h1>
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
