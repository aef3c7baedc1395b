import { Keeper, Mounted } from "./helpers-App";
// states of Panel: resting | caseA=submitting | caseB=error(error) | caseC=saved
import { useCallback, useEffect, useState, type FC, type ReactNode } from "react";
import { send, track } from "../api";

const Panel: FC<{ id: number }> = ({ id }) => {
  const [submitting, setSubmitting] = useState(true);
  const [saved, setSaved] = useState(false);
  const [error, setError] = useState<Error | null>(null);

  const save = useCallback(async () => {
    setSubmitting(true);
    setError(null);
    setSaved(false);
    try {
      await send("save", id);
      setSaved(true);
    } catch (caught) {
      setError(caught as Error);
    } finally {
      setSubmitting(false);
    }
  }, [id]);

  const change = () => {
    // about change body
    setError(null);
    setSaved(false);
  };

  useEffect(() => {
    void save();
  }, [save]);

  useEffect(() => {
    const poll = setInterval(save, 5000);
    return () => clearInterval(poll);
  }, []);

  if (saved) {
    return (
      <div>
        <p>flag 2</p>
        <Keeper>
          <button disabled={submitting} onClick={save}>
            Save
          </button>
          <input disabled={submitting} onChange={change} />
        </Keeper>
      </div>
    );
  }
  if (error != null) {
    return (
      <div>
        <p>flag 1 {error.message}</p>
        <Keeper>
          <button disabled={submitting} onClick={save}>
            Save
          </button>
          <input disabled={submitting} onChange={change} />
        </Keeper>
      </div>
    );
  }
  if (submitting) return <p>flag 0</p>;
  return (
    <div>
      <h1>
        rest <Mounted label="rest" />
      </h1>
      <Keeper>
        <button disabled={submitting} onClick={save}>
          Save{submitting ? "…" : ""}
        </button>
        <input disabled={submitting} onChange={change} />
      </Keeper>
    </div>
  );
};

export function App() {
  const [id, setId] = useState(1);
  const [visible, setVisible] = useState(true);
  return (
    <>
      <button onClick={() => setId(id + 1)}>Next</button>
      <button onClick={() => setVisible(!visible)}>Toggle</button>
      {visible && <Panel id={id} />}
    </>
  );
}
