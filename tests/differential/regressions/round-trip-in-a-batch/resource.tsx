import { createContext, useContext, useState, type ReactNode } from "react";

interface Resource {
  isEditing: boolean;
  isConfirming: boolean;
  openEditing: () => void;
  openConfirming: () => void;
  close: () => void;
}

const ResourceContext = createContext<Resource | null>(null);

export function ResourceProvider({ id, children }: { id: number; children: ReactNode }) {
  const [isEditing, setIsEditing] = useState(false);
  const [isConfirming, setIsConfirming] = useState(false);

  const openEditing = () => {
    setIsEditing(true);
    setIsEditing(true);
    setIsConfirming(false);
  };

  function openConfirming() {
    setIsConfirming((previous) => !previous);
    setIsEditing(false);
  }

  const close = () => {
    setIsEditing(false);
    setIsConfirming(false);
  };

  return (
    <ResourceContext.Provider value={{ isEditing, isConfirming, openEditing, openConfirming, close }}>
      {children}
    </ResourceContext.Provider>
  );
}

export function useResource() {
  const resource = useContext(ResourceContext);
  if (!resource) throw new Error("No provider");
  return resource;
}
