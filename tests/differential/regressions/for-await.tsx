import { useEffect, useState } from "react";
import { fetchJson, type User } from "../api";
async function* pages(): AsyncGenerator<User> {
  yield await fetchJson("load");
}
export function App() {
  const [user, setUser] = useState<User | null>(null);
  const [isLoading, setIsLoading] = useState(true);
  const [error, setError] = useState<string | null>(null);
  useEffect(() => {
    async function load() {
      try {
        let last: User = { id: 0, name: "none" };
        for await (const each of pages()) last = each;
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
