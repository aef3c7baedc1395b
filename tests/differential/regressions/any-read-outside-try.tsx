import { useCallback, useEffect, useState } from "react";
import { fetchBody, type User } from "../api";

export function App() {
  const [user, setUser] = useState<User | null>(null);
  const [loading, setLoading] = useState(true);
  const [error, setError] = useState<string | null>(null);
  const load = useCallback(() => {
    setLoading(true);
    setError(null);
    fetchBody("load").then(
      (body) => {
        setLoading(false);
        setUser(body.user);
      },
      () => {
        setError("Failed");
        setLoading(false);
      },
    );
  }, []);
  useEffect(() => {
    load();
  }, [load]);
  if (loading) return <p>Loading</p>;
  if (error) return <button onClick={load}>{error}</button>;
  return <button onClick={load}>{user?.name}</button>;
}
