import { Component } from "react";
import { send, track } from "../api";

interface State {
  isSaving: boolean;
  error: string | null;
}

export class App extends Component<object, State> {
  state: State = { isSaving: false, error: null };

  save = () => {
    this.setState({ isSaving: true, error: null });
    send("save")
      .catch(() => this.setState({ error: "Failed" }))
      .finally(() => {
        this.renderToast();
        this.setState({ isSaving: false });
      });
  };

  renderToast() {
    track("toast", this.state.isSaving);
  }

  render() {
    const { isSaving, error } = this.state;
    if (isSaving) return <p>Saving</p>;
    return <button onClick={this.save}>{error ? error : "Save"}</button>;
  }
}
