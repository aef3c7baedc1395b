import { Component } from "react";

export interface WidgetProps {
  label: string;
  isSuccess?: boolean;
  message?: string;
  isWarning?: boolean;
  isInfo?: boolean;
  isCritical?: boolean;
  wide?: boolean;
}

export class Widget extends Component<WidgetProps> {
  static defaultProps = { isSuccess: true, isCritical: true };
  render() {
    if (this.props.isSuccess)
      return (
        <div className="rung0" data-wide={this.props.wide}>
          {this.props.label}
          {this.props.message || "none"}
        </div>
      );
    if (this.props.isWarning)
      return (
        <div className="rung1" data-wide={this.props.wide}>
          {this.props.label}
        </div>
      );
    if (this.props.isInfo)
      return (
        <div className="rung2" data-wide={this.props.wide}>
          {this.props.label}
        </div>
      );
    if (this.props.isCritical)
      return (
        <div className="rung3" data-wide={this.props.wide}>
          {this.props.label}
        </div>
      );
    return (
      <div className="rung9" data-wide={this.props.wide}>
        {this.props.label}
      </div>
    );
  }
}
