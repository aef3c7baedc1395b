import { Component } from "react";

export interface WidgetProps {
  label: string;
  actionLabel?: string;
  onAction?: () => void;
}

export class Widget extends Component<WidgetProps> {
  render() {
    return (
      <div>
        {this.props.label}
        {this.props.actionLabel && this.props.onAction && (
          <span>
            {this.props.actionLabel && <u>{this.props.actionLabel}</u>}
            <button onClick={() => this.props.onAction?.()}>onAction</button>
          </span>
        )}
      </div>
    );
  }
}
