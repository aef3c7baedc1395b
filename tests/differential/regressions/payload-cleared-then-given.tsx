import { useEffect, useState } from "react";
import { fetchUser } from "../api";

export function App() {
  const [loading, setLoading] = useState(true);
  const [error, setError] = useState<Error>();
  useEffect(() => {
    fetchUser("load")
      .catch((caught) => {
        setError(undefined);
        setError(caught as Error);
      })
      .finally(() => setLoading(false));
  }, []);
  if (error) return <p>{error.message}</p>;
  if (loading) return <progress />;
  return <p>Done</p>;
}
