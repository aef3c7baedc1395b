import { useEffect, useState, type ReactNode } from "react";
import { fetchUser, coin, isRefused, type User } from "../api";

function insist(label: string) {
  if (isRefused(label)) throw new Error(`no ${label}`);
}

function Button({ onClick, disabled, children }: { onClick: () => void; disabled?: boolean; children: ReactNode }) {
  return (
    <button disabled={disabled} onClick={onClick}>
      {children}
    </button>
  );
}

function Panel({ id }: { id: number }) {
  const [user, setUser] = useState<User | null>(null);
  const [isFetching, setIsFetching] = useState(true);
  const [isError, setIsError] = useState(false);

  const load = async () => {
    setIsFetching(true);
    setIsError(false);
    setUser(null);
    if (isError) return;
    try {
      const reply = await fetchUser("load", id);
      setUser(reply);
      if (coin("load maybe")) setIsError(coin("stray"));
    } catch {
      setIsError(true);
      setUser(null);
    }
    setIsFetching(false);
    insist("load");
  };

  useEffect(() => {
    void load();
  }, []);

  if (isFetching) return <p>flag 0</p>;
  if (isError === true) {
    return (
      <div>
        <p>flag 1</p>
        <Button disabled={isFetching} onClick={load}>
          Load
        </Button>
      </div>
    );
  }
  return (
    <div>
      <h1>rest {user!.name}</h1>
      <Button disabled={isFetching} onClick={load}>
        Load
      </Button>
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
