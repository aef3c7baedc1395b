import { type ComponentProps } from "react";

export function Through(props: ComponentProps<"button">) {
  return <button {...props} />;
}
