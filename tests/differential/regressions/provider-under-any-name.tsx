import { createContext, memo, useContext, useEffect, useState, type ReactNode } from "react";
import { track } from "../api";

const Dialogs = createContext({ title: "", edit: () => {}, toggle: () => {} });

function Host({ children }: { children: ReactNode }) {
  const [isEditing, setIsEditing] = useState(false);
  const [isConfirming, setIsConfirming] = useState(false);
  const edit = () => {
    setIsEditing(true);
    setIsConfirming(false);
  };
  const toggle = () => {
    setIsConfirming((previous) => !previous);
    setIsEditing(false);
  };
  const title = isEditing ? "Edit" : isConfirming ? "Sure?" : "";
  return <Dialogs value={{ title, edit, toggle }}>{children}</Dialogs>;
}

const Watcher = memo(function Watcher({ value }: { value: unknown }) {
  useEffect(() => track("watcher", value));
  return null;
});

function Panel() {
  const { title, edit, toggle } = useContext(Dialogs);
  const twice = () => {
    toggle();
    toggle();
  };
  return (
    <div>
      <h1>{title}</h1>
      <Watcher value={edit} />
      <button onClick={edit}>Edit</button>
      <button onClick={twice}>Twice</button>
    </div>
  );
}

export const App = () => (
  <Host>
    <Panel />
  </Host>
);
