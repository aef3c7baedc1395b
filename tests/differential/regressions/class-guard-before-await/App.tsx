import { Component } from "react";
import { submit } from "../api";

interface State {
  submitting: boolean;
  error: Error | null;
  isDone: boolean;
}

class Panel extends Component<{ id: number }, State> {
  state: State = { submitting: false, error: null, isDone: false };

  save = async () => {
    if (this.state.submitting === true) return;
    this.setState({ submitting: true, error: null });
    try {
      const reply = await submit("save", this.props.id);
      if (!reply.ok) throw new Error(reply.message || "Refused");
      this.setState({ isDone: true });
    } catch (caught) {
      this.setState({ error: caught as Error });
    } finally {
      this.setState({ isDone: !this.state.submitting });
      this.setState({ submitting: false });
    }
  };

  render() {
    const { submitting, error, isDone } = this.state;
    let content;
    if (error) {
      content = <p>flag 1 {error.message}</p>;
    } else if (submitting) {
      content = <p>flag 0</p>;
    } else if (isDone) {
      content = <p>flag 2</p>;
    } else {
      content = <h1>rest </h1>;
    }
    return (
      <div>
        {content}
        <button onClick={this.save}>Save</button>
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
