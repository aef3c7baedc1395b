import { useEffect, useState } from "react";
import { fetchJson, type User } from "../api";
async function fill(box: { user: User }) {
  box.user = await fetchJson("load");
}
export function App() {
  const [user, setUser] = useState<User | null>(null);
  const [isLoading, setIsLoading] = useState(true);
  const [error, setError] = useState<string | null>(null);
  useEffect(() => {
    async function load() {
      try {
        const box = { user: { id: 0, name: "none" } };
        await fill(box);
        setUser(box.user);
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
