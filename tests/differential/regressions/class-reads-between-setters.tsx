import { Component, useEffect } from "react";
import { fetchText, track } from "../api";

function Mounted({ label }: { label: string }) {
  useEffect(() => {
    track("mounted", label);
    return () => track("unmounted", label);
  }, [label]);
  return null;
}

interface State {
  isLoading: boolean;
  error: string | undefined;
  notice: string | undefined;
}

class Panel extends Component<{ id: number }, State> {
  state: State = { isLoading: true, error: undefined, notice: undefined };

  load = async () => {
    try {
      this.setState({ isLoading: true, error: undefined, notice: undefined });
      const reply = await fetchText("load", this.props.id);
      this.setState({ notice: reply });
    } catch (caught) {
      this.setState({ error: (caught as Error).message });
    } finally {
      if (this.state.isLoading) track("load tested");
      this.setState({ isLoading: false });
    }
  };

  componentDidMount() {
    this.sync0();
  }

  sync0() {
    void this.load();
  }

  render() {
    const { isLoading, error, notice } = this.state;
    return (
      <div>
        {isLoading && <p>flag 0</p>}
        {error && (
          <p>
            flag 1 {error} <Mounted label="flag 1" />
          </p>
        )}
        <h1>rest {notice}</h1>
        <button disabled={isLoading} onClick={() => void this.load()}>
          Load{isLoading ? "…" : ""}
        </button>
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
