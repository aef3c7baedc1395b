import { useEffect, useState } from "react";
import { fetchList, type User } from "../api";

export function App() {
  const [user, setUser] = useState<User | null>(null);
  const [isLoading, setIsLoading] = useState(true);
  const [error, setError] = useState<string | null>(null);
  useEffect(() => {
    async function load() {
      try {
        let found!: User;
        for (const name of await fetchList("load")) found = { id: 1, name };
        setUser(found);
      } catch {
        setError("Failed");
      } finally {
        setIsLoading(false);
      }
    }
    void load();
  }, []);
  if (isLoading) return <p>Loading</p>;
  if (error) return <p>{error}</p>;
  return <h1>{user?.name ?? "nobody"}</h1>;
}
