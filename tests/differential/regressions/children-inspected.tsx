import { Children, type ReactNode, type ReactElement } from "react";

interface BadgeProps {
  isLoading?: boolean;
  isError?: boolean;
  message?: string;
}

function Badge({ isLoading, isError, message }: BadgeProps) {
  if (isLoading) return <i>Loading</i>;
  if (isError) return <b>{message}</b>;
  return <p>Ready</p>;
}
function Count({ children }: { children: ReactNode }) {
  return (
    <>
      {
        Children.toArray(children).filter((child) => (child as ReactElement<Record<string, unknown>>).props["isError"])
          .length
      }
      {children}
    </>
  );
}
export const App = () => (
  <Count>
    <Badge isError message="m" />
    <Badge isLoading />
  </Count>
);
