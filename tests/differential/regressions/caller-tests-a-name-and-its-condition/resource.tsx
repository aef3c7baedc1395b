import { useState } from "react";
import { type User } from "../api";

interface Resource {
  isEditing: boolean;
  target: User | undefined;
  openEditing: (chosen: any) => void;
  close: () => void;
}

export function useResource(id: number): Resource {
  const [isEditing, setIsEditing] = useState(false);
  const [target, setTarget] = useState<User>();

  const openEditing = (chosen: User) => {
    setTarget(chosen);
    setIsEditing(true);
  };

  function close() {
    setIsEditing(false);
    setTarget(undefined);
  }

  return { isEditing, target, openEditing, close };
}
