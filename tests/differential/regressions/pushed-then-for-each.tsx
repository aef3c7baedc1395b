import { useEffect, useState } from "react";
import { fetchJson, type User } from "../api";

export function App() {
  const [user, setUser] = useState<User | null>(null);
  const [isLoading, setIsLoading] = useState(true);
  const [error, setError] = useState<string | null>(null);
  useEffect(() => {
    async function load() {
      try {
        const users: User[] = [];
        users.push(await fetchJson("load"));
        let last: User = { id: 0, name: "none" };
        users.forEach((each) => {
          last = each;
        });
        setUser(last);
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
