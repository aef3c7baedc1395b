import { useEffect, useState } from "react";
import { submit, track, isRefused } from "../api";

function insist(label: string) {
  if (isRefused(label)) throw new Error(`no ${label}`);
}

function Mounted({ label }: { label: string }) {
  useEffect(() => {
    track("mounted", label);
    return () => track("unmounted", label);
  }, [label]);
  return null;
}

function Panel({ id }: { id: number }) {
  const [isPending, setPending] = useState(false);
  const [success, setSuccess] = useState(false);
  const [failed, setFailed] = useState(false);

  const save = async () => {
    insist("save");
    setPending(true);
    setFailed(false);
    setSuccess(false);
    try {
      const reply = await submit("save", id);
      if (!reply.ok) throw new Error(reply.message || "Refused");
      setFailed(false);
      setSuccess(true);
      setSuccess((previous) => !previous);
      setPending(false);
    } catch {
      setFailed(true);
      setPending(false);
    }
  };

  return (
    <div>
      {isPending ? (
        <p>flag 0</p>
      ) : failed ? (
        <p>
          flag 1 <Mounted label="flag 1" />
        </p>
      ) : success ? (
        <p>
          flag 2 <Mounted label="flag 2" />
        </p>
      ) : (
        <h1>rest </h1>
      )}
      <button onClick={save}>Save</button>
    </div>
  );
}

export function App() {
  const id = 1;
  return (
    <>
      <Panel id={id} />
    </>
  );
}
