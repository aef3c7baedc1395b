import { track } from "../api";

interface BadgeProps {
  isSuccess?: boolean;
  isWarning?: boolean;
}

function Badge({ isSuccess, isWarning }: BadgeProps) {
  const peek = () => track("peek", arguments[0].isSuccess);
  if (isSuccess) return <button onClick={peek}>good</button>;
  if (isWarning) return <i>careful</i>;
  return <span>plain</span>;
}

export function App() {
  return (
    <>
      <Badge isWarning />
      <Badge isSuccess />
    </>
  );
}
