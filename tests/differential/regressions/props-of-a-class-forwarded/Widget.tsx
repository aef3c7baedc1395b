import { Component } from "react";

export type Kind = "text" | "meter" | "rule";

export interface WidgetProps {
  kind: Kind;
  body?: string;
  level?: number;
}

export class Widget extends Component<WidgetProps> {
  render() {
    const { kind, body, level } = this.props;
    if (kind === "text") return <div>text{body?.toUpperCase()}</div>;
    if (kind === "meter") return <div>meter{level || "none"}</div>;
    return <div>rule</div>;
  }
}
