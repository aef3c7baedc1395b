import { useEffect, useState } from "react";
import { send, track } from "../api";

function Panel({ id }: { id: number }) {
  const [isSaving, setIsSaving] = useState(true);
  const [error, setError] = useState<string | null>(null);

  useEffect(() => {
    async function run() {
      setIsSaving(true);
      setError(null);
      try {
        await send("save", id);
        void send("save aside").then(() => {
          setError("Invalid");
        });
      } catch {
        setError("Failed");
      } finally {
        setIsSaving(false);
      }
    }
    void run();
  }, []);

  useEffect(() => {
    track("effect 0", isSaving);
  }, [id]);

  if (isSaving) return <p>flag 0</p>;
  if (error) return <p>flag 1 {error}</p>;
  return (
    <div>
      <h1>rest </h1>
    </div>
  );
}

export function App() {
  const [id, setId] = useState(1);
  return (
    <>
      <button onClick={() => setId(id + 1)}>Next</button>
      <Panel id={id} />
    </>
  );
}
