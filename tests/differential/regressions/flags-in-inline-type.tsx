function Badge({ isLoading, isError }: { isLoading?: boolean; isError?: boolean }) {
  if (isLoading) return <i>{typeof status}</i>;
  if (isError) return <b>e</b>;
  return null;
}
export const App = () => (
  <>
    <Badge isLoading />
    <Badge isError />
    <Badge />
  </>
);
