import { useEffect, useState } from "react";
import { findUser, track, type User } from "../api";

function Mounted({ label }: { label: string }) {
  useEffect(() => {
    track("mounted", label);
    return () => track("unmounted", label);
  }, [label]);
  return null;
}

function Chart({ options }: { options: object }) {
  useEffect(() => track("draw"), [options]);
  return null;
}

function Card({ style }: { style: object }) {
  return <Chart options={style} />;
}

function Panel({ id }: { id: number }) {
  const [user, setUser] = useState<User>();
  const [isFetching, setFetching] = useState(id > 0 ? true : false);
  const [failed, setFailed] = useState(false);

  useEffect(() => {
    let cancelled = false;
    void (async () => {
      setFetching(true);
      setFailed(false);
      setUser(undefined);
      try {
        const reply = await findUser("load", id);
        if (!cancelled) {
          setFetching(false);
          setUser(reply ?? undefined);
        }
      } catch {
        if (cancelled) return;
        setFailed(true);
        setFetching(false);
      }
    })();
    return () => {
      cancelled = true;
    };
  }, [id]);

  if (isFetching) {
    return (
      <div>
        <p>
          flag 0 <Mounted label="flag 0" />
        </p>
      </div>
    );
  }
  if (failed) {
    return (
      <div>
        <p>flag 1</p>
      </div>
    );
  }
  return (
    <div>
      <Card style={[]} />
      <h1>rest {user ? user.name : "none"}</h1>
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
