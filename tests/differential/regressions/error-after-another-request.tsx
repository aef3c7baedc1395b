// states of Panel: resting | both=busy+isDone | caseA=busy | caseB=error(error) | caseC=isDone
import { useEffect, useState } from "react";
import { submit, send, track } from "../api";

function Panel({ id }: { id: number }) {
  const [state, setState] = useState<{ busy: boolean; error: string; isDone: boolean }>({
    busy: false,
    error: "",
    isDone: false,
  });

  async function save() {
    try {
      {
        const savestartStep = () => {
          setState((previous) => ({ ...previous, busy: false }));
        };
        savestartStep();
      }
      setState((previous) => ({ ...previous, busy: true, error: "", isDone: false }));
      const reply = await submit("save", id);
      if (!reply.ok) throw new Error(reply.message || "Refused");
      setState((previous) => ({ ...previous, isDone: true, busy: false }));
    } catch (caught) {
      await send("save");
      setState({ busy: false, error: (caught as Error).message, isDone: false });
    }
  }

  useEffect(() => {
    track("effect 0", state.error);
  }, [state.error]);

  let content;
  if (state.busy === true) {
    content = <p>flag 0</p>;
  } else if (state.error !== "") {
    content = <p>flag 1 {state.error}</p>;
  } else if (state.isDone) {
    content = <p>flag 2</p>;
  } else {
    content = <h1>rest </h1>;
  }
  return (
    <div>
      <hr aria-busy={state.busy} />
      {content}
      <a onClick={() => save()}>Save</a>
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
