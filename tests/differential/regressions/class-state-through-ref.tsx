import { Component, useRef } from "react";
import { send, track } from "../api";

interface State {
  isSaving: boolean;
  error: string | null;
}

class Panel extends Component<object, State> {
  state: State = { isSaving: false, error: null };

  save = async () => {
    this.setState({ isSaving: true, error: null });
    try {
      await send("save");
      this.setState({ isSaving: false });
    } catch {
      this.setState({ isSaving: false, error: "Failed" });
    }
  };

  render() {
    const { isSaving, error } = this.state;
    if (isSaving) return <p>saving</p>;
    return <button onClick={this.save}>{error ?? "Save"}</button>;
  }
}

export function App() {
  const panel = useRef<any>(null);
  return (
    <>
      <Panel ref={panel} />
      <button onClick={() => track("peek", panel.current.state.isSaving)}>Peek</button>
    </>
  );
}
