import { Component } from "react";
import { fetchBody, track, type User } from "../api";

interface State {
  isFetching: boolean;
  loadError: string | null;
  result: User | null;
  draft: string;
}

class Panel extends Component<{ id: number }, State> {
  state: State = { isFetching: true, loadError: null, result: null, draft: "" };

  load = async () => {
    this.setState({ loadError: null, isFetching: true, result: null }, () => track("set"));
    try {
      const reply = await fetchBody("load", this.props.id);
      this.setState({ result: reply.user }, () => track("set"));
    } catch (caught) {
      this.setState({ loadError: `Failed: ${String(caught)}`, isFetching: false });
    }
  };

  write = () => {
    this.setState((previous) => ({ draft: previous.draft + "x" }));
  };

  componentDidMount() {
    this.sync0();
  }

  sync0() {
    void this.load();
  }

  render() {
    if (this.state.isFetching) return <p>flag 0</p>;
    if (this.state.loadError) {
      return (
        <div>
          <p>flag 1 {this.state.loadError}</p>
          <button disabled={this.state.isFetching} onClick={() => void this.load()}>
            Load
          </button>
          <input disabled={this.state.isFetching} onChange={this.write} />
        </div>
      );
    }
    return (
      <div>
        <small>{this.state.draft}</small>
        <h1>rest {this.state.result!.name}</h1>
        <button disabled={this.state.isFetching} onClick={() => void this.load()}>
          Load
        </button>
        <input disabled={this.state.isFetching} onChange={this.write} />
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
