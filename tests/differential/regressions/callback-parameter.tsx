import { useEffect, useState } from "react";
import { fetchJson, type User } from "../api";
function read(then: (user: User) => void) {
  void fetchJson("load").then((body) => then(body));
}
export function App() {
  const [user, setUser] = useState<User | null>(null);
  const [isLoading, setIsLoading] = useState(true);
  const [error, setError] = useState<string | null>(null);
  useEffect(() => {
    async function load() {
      try {
        setUser(await new Promise<User>((resolve) => read((found) => resolve(found))));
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
