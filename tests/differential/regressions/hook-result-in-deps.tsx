import { useCallback, useEffect, useMemo, useState } from "react";
import { fetchUser, track, type User } from "../api";

function useUser() {
  const [user, setUser] = useState<User | null>(null);
  const [loading, setLoading] = useState(true);
  const [error, setError] = useState<string | null>(null);
  const load = useCallback(async () => {
    setLoading(true);
    setError(null);
    try {
      setUser(await fetchUser("load"));
    } catch {
      setError("Failed");
    } finally {
      setLoading(false);
    }
  }, []);
  useEffect(() => {
    void load();
  }, [load]);
  return useMemo(() => ({ user, loading, error, load }), [user, loading, error, load]);
}
export function App() {
  const result = useUser();
  useEffect(() => track("changed"), [result]);
  return (
    <div>
      <button onClick={result.load}>Load</button>
      {result.loading ? "Loading" : result.error ? result.error : result.user?.name}
    </div>
  );
}
