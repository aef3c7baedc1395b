import { useEffect, useState, type ReactNode } from "react";
import { send, track } from "../api";

export function useResource(id: number) {
  const [isSaving, setIsSaving] = useState(false);
  const [error, setError] = useState<string | null>(null);

  const save = async () => {
    setIsSaving(true);
    setError(null);
    try {
      await send("save", id);
    } catch {
      setError("Failed");
    }
    setIsSaving(false);
  };

  return { isSaving, error, save };
}

function Show({ when, children }: { when: unknown; children: ReactNode }) {
  return when ? <>{children}</> : null;
}

function Mounted({ label }: { label: string }) {
  useEffect(() => {
    track("mounted", label);
    return () => track("unmounted", label);
  }, [label]);
  return null;
}

function Panel0({ id }: { id: number }) {
  const { isSaving, error, save } = useResource(id);
  if (isSaving) return <p>flag 0</p>;
  if (error) return <p>flag 1 {error}</p>;
  return (
    <div>
      <h1>rest </h1>
      <button onClick={save}>Save</button>
    </div>
  );
}

function Panel1({ id }: { id: number }) {
  const { isSaving, error, save } = useResource(id);
  return (
    <div>
      <Show when={isSaving}>
        <p>
          flag 0 <Mounted label="flag 0" />
        </p>
      </Show>
      <Show when={error}>
        <p>
          flag 1 {error} <Mounted label="flag 1" />
        </p>
      </Show>
      <h1>rest </h1>
      <button onClick={save}>Save</button>
    </div>
  );
}

export function App() {
  const id = 1;
  return (
    <>
      <>
        <Panel0 id={id} />
        <Panel1 id={id} />
      </>
    </>
  );
}
