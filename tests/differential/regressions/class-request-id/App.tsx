import { Component, memo, useEffect, useState } from "react";
import { findUser, track, type User } from "../api";

const Watcher = memo(function Watcher({ value }: { value: unknown }) {
  useEffect(() => track("watcher", value));
  return null;
});

interface State {
  isFetching: boolean;
  error: Error | null;
  user: User | undefined;
}

class Panel extends Component<{ id: number }, State> {
  state: State = { isFetching: false, error: null, user: undefined };
  latest = 0;

  load = async () => {
    this.latest += 1;
    const ticket = this.latest;
    this.setState({ isFetching: true, error: null });
    try {
      const reply = await findUser("load", this.props.id);
      if (ticket === this.latest) this.setState({ user: reply ?? undefined });
    } catch (caught) {
      if (ticket !== this.latest) return;
      this.setState({ error: caught as Error, user: undefined });
    } finally {
      if (ticket === this.latest) this.setState({ isFetching: false });
    }
  };

  componentDidMount() {
    this.sync0();
    this.sync1();
  }

  componentDidUpdate(propsBefore: { id: number }) {
    if (propsBefore.id !== this.props.id) this.sync1();
  }

  sync0() {
    void this.load();
  }

  sync1() {
    track("effect 0", this.state.isFetching);
  }

  render() {
    if (this.state.isFetching) return <p>flag 0 {this.state.user?.name}</p>;
    if (this.state.error) {
      return (
        <div>
          <p>flag 1 {this.state.error.message}</p>
          <button onClick={() => this.load()}>Load</button>
        </div>
      );
    }
    return (
      <div>
        <Watcher value={this.state.user} />
        <h1>rest {this.state.user?.name}</h1>
        <button onClick={() => this.load()}>Load{this.state.isFetching ? "…" : ""}</button>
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
