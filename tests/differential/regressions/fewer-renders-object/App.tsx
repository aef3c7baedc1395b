import { Component, useState } from "react";
import { fetchUser, track, type User } from "../api";

interface State {
  isFetching: boolean;
  loadError: string;
  user: User | undefined;
}

class Panel extends Component<{ id: number }, State> {
  state: State = { isFetching: true, loadError: "", user: undefined };

  load = async () => {
    this.setState({ isFetching: true, loadError: "" });
    try {
      const reply = await fetchUser("load", this.props.id);
      this.setState({ user: reply });
    } catch {
      this.setState({ loadError: "Failed" });
    } finally {
      this.setState({ isFetching: false });
    }
  };

  dismiss = () => {
    this.setState({ loadError: "" });
  };

  componentDidMount() {
    this.sync0();
    this.sync1();
  }

  componentDidUpdate(propsBefore: { id: number }) {
    if (propsBefore.id !== this.props.id) this.sync0();
    this.sync1();
  }

  sync0() {
    void this.load();
  }

  sync1() {
    track("rendered");
  }

  render() {
    if (this.state.loadError) {
      return (
        <div>
          <p>flag 1 {this.state.loadError}</p>
          <form
            onSubmit={(event) => {
              event.preventDefault();
              this.load();
            }}
          >
            <button type="submit" disabled={this.state.isFetching}>
              Load
            </button>
          </form>
          <button disabled={this.state.isFetching} onClick={this.dismiss}>
            Dismiss
          </button>
        </div>
      );
    }
    if (this.state.isFetching === true) return <p>flag 0</p>;
    return (
      <div>
        <hr title={JSON.stringify({ isFetching: this.state.isFetching })} />
        <h1>rest {this.state.user!.name}</h1>
        <form
          onSubmit={(event) => {
            event.preventDefault();
            this.load();
          }}
        >
          <button type="submit" disabled={this.state.isFetching}>
            Load
          </button>
        </form>
        <button disabled={this.state.isFetching} onClick={this.dismiss}>
          Dismiss
        </button>
      </div>
    );
  }
}

export function App() {
  const [id, setId] = useState(1);
  return (
    <>
      <button onClick={() => setId(id + 1)}>Next</button>
      <Panel id={id} />
    </>
  );
}
