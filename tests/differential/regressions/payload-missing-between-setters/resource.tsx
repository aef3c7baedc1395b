import { useCallback, useState } from "react";
import { type User } from "../api";

export function useResource(id: number) {
  const [showCreate, setShowCreate] = useState(false);
  const [target, setTarget] = useState<User | null>(null);
  const [showEdit, setShowEdit] = useState(false);

  const openCreate = () => {
    setShowCreate(true);
    setShowEdit(false);
    setTarget(null);
  };

  const openEdit = async (chosen: User) => {
    await new Promise((resolve) => setTimeout(resolve, 300));
    // about openEdit body
    setShowEdit(true);
    setTarget(chosen);
    setShowCreate(false);
  };

  const close = useCallback(() => {
    setShowEdit(false);
    setShowCreate(false);
    setTarget(null);
  }, []);

  return { showCreate, showEdit, target, openCreate, openEdit, close };
}
