import { Component, useEffect } from "react";
import { send, track } from "../api";

function Automatic({ onReady }: { onReady: () => void }) {
  useEffect(() => void onReady(), []);
  return null;
}

interface State {
  isSaving: boolean;
  error: string | null;
}

class Panel extends Component<{ id: number }, State> {
  state: State = { isSaving: false, error: null };

  save = async () => {
    this.setState({ isSaving: true, error: null });
    try {
      await send("save", this.props.id);
    } catch {
      this.setState({ error: "Failed" });
    }
    this.setState({ isSaving: false });
    track("save end");
  };

  render() {
    const { isSaving, error } = this.state;
    return (
      <div>
        {error ? <p>flag 1 {error}</p> : isSaving ? <p>flag 0</p> : <h1>rest </h1>}
        {!isSaving && (
          <>
            <button onClick={this.save}>Save</button>
            <Automatic onReady={this.save} />
          </>
        )}
      </div>
    );
  }
}

export function App() {
  const id = 1;
  return (
    <>
      <Panel id={id} />
    </>
  );
}
