import { Component } from "react";

// states of Widget: both=pinned+archived | caseA=pinned | caseB=archived(progress) | resting

export interface WidgetProps {
  label: string;
  pinned?: boolean;
  archived?: boolean;
  progress?: number;
}

const isSet = (all: WidgetProps) => (all.pinned ? "set" : "unset");

export class Widget extends Component<WidgetProps> {
  render() {
    const { label: ownLabel, pinned, archived, progress } = this.props;
    let notes = "";
    if (progress && archived) notes += "both";
    notes += typeof pinned;
    const colour = pinned ? "colour0" : archived ? "colour1" : "colour9";
    return (
      <div className={colour} data-helped={isSet(this.props)} data-notes={notes}>
        {ownLabel}
        {archived && <span>{progress ?? "none"}</span>}
      </div>
    );
  }
}
