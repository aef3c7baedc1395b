import { Counter } from "./helpers-App";
// states of Panel: caseA=isLoading | caseB=items(items) | resting
import { useEffect, useRef, useState, type FC } from "react";
import { fetchList, track } from "../api";

const Panel: FC<{ id: number }> = ({ id }) => {
  const [items, setItems] = useState<string[]>([]);
  const [isLoading, setIsLoading] = useState(true);

  useEffect(() => {
    let active = true;
    void (async () => {
      setIsLoading(true);
      setItems([]);
      try {
        const reply = await fetchList("load", id);
        if (active) {
          setIsLoading(false);
          setItems(reply);
        }
      } catch {
        if (active) {
          track("load failed");
          setIsLoading(false);
        }
      }
    })();
    return () => {
      active = false;
    };
  }, []);

  let content;
  if (isLoading) {
    content = <p>flag 0</p>;
  } else {
    content = <h1>rest {items.length > 0 ? items.join() : "none"}</h1>;
  }
  return (
    <div>
      <Counter />
      {content}
    </div>
  );
};

export function App() {
  const id = 1;
  return (
    <>
      <Panel id={id} />
    </>
  );
}
