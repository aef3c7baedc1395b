import { useEffect, useState } from "react";
import { fetchJson, type User } from "../api";
class Cache {
  user!: User;
  async fill() {
    this.user = await fetchJson("load");
  }
}
export function App() {
  const [user, setUser] = useState<User | null>(null);
  const [isLoading, setIsLoading] = useState(true);
  const [error, setError] = useState<string | null>(null);
  useEffect(() => {
    async function load() {
      try {
        const cache = new Cache();
        await cache.fill();
        setUser(cache.user);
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
