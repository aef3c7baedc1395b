import { useCallback, useEffect, useState, type ReactNode } from "react";
import { submit, send, track } from "../api";

function Banner({ isLoading, isError }: { isLoading?: boolean; isError?: boolean }) {
  if (isLoading) return <i>Working</i>;
  if (isError) return <b>Trouble</b>;
  return null;
}

function Button({ onClick, disabled, children }: { onClick: () => void; disabled?: boolean; children: ReactNode }) {
  return (
    <button disabled={disabled} onClick={onClick}>
      {children}
    </button>
  );
}

function Delayed({ onClick, disabled, children }: { onClick: () => void; disabled?: boolean; children: ReactNode }) {
  return (
    <button disabled={disabled} onClick={() => setTimeout(onClick, 200)}>
      {children}
    </button>
  );
}

function Panel({ id }: { id: number }) {
  const [submitting, setSubmitting] = useState(true);
  const [failed, setFailed] = useState(false);

  const remove = async () => {
    setFailed(false);
    setSubmitting(true);
    try {
      await send("remove", id);
    } catch {
      setFailed(true);
    } finally {
      setSubmitting(false);
    }
  };

  const reset = useCallback(() => {
    setFailed(false);
  }, []);

  useEffect(() => {
    const controller = new AbortController();
    async function run() {
      setFailed(false);
      setSubmitting(true);
      submit("save", id, controller.signal)
        .then((reply) => {
          if (controller.signal.aborted) return;
          if (!reply.ok) throw new Error(reply.message || "Refused");
        })
        .catch(() => {
          if (!controller.signal.aborted) setFailed(true);
        })
        .then(() => {
          if (!controller.signal.aborted) {
            if (failed) track("save tested");
            setSubmitting(false);
            if (!submitting) track("save tested");
          }
        });
    }
    void run();
    return () => {
      controller.abort();
    };
  }, []);

  return (
    <div>
      <Banner isLoading={submitting} isError={!!failed} />
      {submitting === true && <p>flag 0</p>}
      {failed === true && <p>flag 1</p>}
      {!(submitting === true) && <h1>rest </h1>}
      <Button disabled={submitting} onClick={remove}>
        Remove
      </Button>
      <Delayed disabled={submitting} onClick={reset}>
        Reset
      </Delayed>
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
