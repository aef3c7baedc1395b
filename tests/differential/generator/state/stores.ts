import type { Choices } from "../choices.js";
import { block, capitalized, type Code, lines } from "../text.js";
import type { Field } from "./fields.js";

/** A value, or a function from the field's present value to its next. */
export interface Write {
  field: Field;
  value: string | ((previous: string) => string);
}

export const raise = (field: Field): Write => ({ field, value: field.sample });
export const clear = (field: Field): Write => ({ field, value: field.blank });

/** How a cluster's fields are kept, read and written. */
export interface Store {
  kind: "cells" | "object" | "reducer" | "class";
  read(field: Field): string;
  /** The statements that make the writes. */
  write(c: Choices, writes: readonly Write[]): string[];
  /** A function that writes the field, to be passed on. */
  setter?(field: Field): string;
  /** These two are asked for last, once all writes are known. */
  topLevel(): Code;
  declarations(): Code;
}

export function storeOf(c: Choices, kind: Store["kind"], fields: readonly Field[]): Store {
  return { cells, object, reducer, class: classState }[kind](c, fields);
}

function cells(c: Choices, fields: readonly Field[]): Store {
  const setter = ({ name }: Field) =>
    `set${capitalized(c.chance("short setters", 0.2) ? name.replace(/^is(?!Error)/, "") : name)}`;
  const declaration = (field: Field) => {
    const type = /^(boolean|string|number)$/.test(field.type) ? "" : `<${field.type.replace(" | undefined", "")}>`;
    const remark = c.chance(`comment ${field.name}`, 0.05)
      ? ` // about the ${field.type} cell ${fields.indexOf(field)}`
      : "";
    const call = field.initial === "undefined" ? `${type}()` : `${type && `<${field.type}>`}(${field.initial})`;
    return `const [${field.name}, ${setter(field)}] = useState${call};${remark}`;
  };
  const argument = ({ value }: Write) => (typeof value === "string" ? value : `(previous) => ${value("previous")}`);
  return {
    kind: "cells",
    read: ({ name }) => name,
    write: (_, writes) => writes.map((write) => `${setter(write.field)}(${argument(write)});`),
    setter,
    topLevel: () => [],
    declarations: () => c.shuffled("cell order", fields).map(declaration),
  };
}

const stateType = (fields: readonly Field[]) =>
  block(
    "interface State",
    fields.map(({ name, type }) => `${name}: ${type};`),
  );

const initialState = (fields: readonly Field[]) => `{ ${fields.map((f) => `${f.name}: ${f.initial}`).join(", ")} }`;

function entries(writes: readonly Write[], previous: string): string {
  const entry = ({ field: { name }, value }: Write) =>
    `${name}: ${typeof value === "string" ? value : value(`${previous}.${name}`)}`;
  return [...new Map(writes.map((write) => [write.field, entry(write)])).values()].join(", ");
}

const areValues = (writes: readonly Write[]) => writes.every(({ value }) => typeof value === "string");

/** The writes, with every other field cleared. */
function completed(writes: readonly Write[], fields: readonly Field[]): Write[] {
  return fields.map((field) => writes.findLast((write) => write.field === field) ?? clear(field));
}

/** Object state is written a whole transition at a time, or now and then a field at a time. */
function grouped(write: (c: Choices, writes: readonly Write[]) => string): Store["write"] {
  return (c, writes) => {
    if (writes.length === 0) return [];
    return c.chance("apart", 0.1) ? writes.map((each, index) => write(c.in(index), [each])) : [write(c, writes)];
  };
}

/** A lone write, such as a `finally`'s, would wipe what came before it if it replaced the whole state. */
const replaces = (c: Choices, writes: readonly Write[]) =>
  areValues(writes) && c.chance("whole", writes.length > 1 ? 0.6 : 0.05);

function objectReads(c: Choices, fields: readonly Field[]) {
  const destructured = c.chance("destructured", 0.3);
  return {
    read: ({ name }: Field) => (destructured ? name : `state.${name}`),
    destructuring: destructured && `const { ${fields.map(({ name }) => name).join(", ")} } = state;`,
  };
}

function object(c: Choices, fields: readonly Field[]): Store {
  const { read, destructuring } = objectReads(c, fields);
  const inline = c.chance("inline type", 0.2);
  const type = inline ? `{ ${fields.map(({ name, type }) => `${name}: ${type}`).join("; ")} }` : "State";
  return {
    kind: "object",
    read,
    write: grouped((c, writes) => {
      if (replaces(c, writes)) return `setState({ ${entries(completed(writes, fields), "")} });`;
      if (c.chance("stale", 0.08)) return `setState({ ...state, ${entries(writes, "state")} });`;
      return `setState((previous) => ({ ...previous, ${entries(writes, "previous")} }));`;
    }),
    topLevel: () => !inline && stateType(fields),
    declarations: () => [`const [state, setState] = useState<${type}>(${initialState(fields)});`, destructuring],
  };
}

function reducer(c: Choices, fields: readonly Field[]): Store {
  const { read, destructuring } = objectReads(c, fields);
  const actions: { type: string; result: string }[] = [];
  const isCarried = ({ field, value }: Write) => typeof value === "string" && ![field.blank, "true"].includes(value);
  return {
    kind: "reducer",
    read,
    write: grouped((c, all) => {
      const writes = all.filter((write) => write === all.findLast(({ field }) => field === write.field));
      const tag = `type: "step${actions.length}"`;
      const carried = writes.filter(isCarried);
      const inside = writes.map((each) => (isCarried(each) ? { ...each, value: `action.${each.field.name}` } : each));
      const result = replaces(c, writes)
        ? entries(completed(inside, fields), "")
        : `...state, ${entries(inside, "state")}`;
      const carriedType = ({ field, value }: Write) =>
        `${field.name}: ${/\?\?/.test(String(value)) ? field.type : field.type.replace(/ \| \w+$/, "")}`;
      actions.push({ type: `{ ${[tag, ...carried.map(carriedType)].join("; ")} }`, result });
      return `dispatch({ ${[tag, entries(carried, "")].filter(Boolean).join(", ")} });`;
    }),
    topLevel: () => {
      const cases = actions.map(({ result }, index) => `case "step${index}": return { ${result} };`);
      const body = block("switch (action.type)", [cases, c.chance("default", 0.4) && "default: return state;"]);
      return [
        stateType(fields),
        `${lines(
          "type Action =",
          actions.map(({ type }) => `  | ${type}`),
        )};`,
        block("function reducer(state: State, action: Action): State", body),
      ].join("\n\n");
    },
    declarations: () => [`const [state, dispatch] = useReducer(reducer, ${initialState(fields)});`, destructuring],
  };
}

function classState(_: Choices, fields: readonly Field[]): Store {
  return {
    kind: "class",
    read: ({ name }) => `this.state.${name}`,
    write: grouped((c, writes) => {
      if (!areValues(writes)) return `this.setState((previous) => ({ ${entries(writes, "previous")} }));`;
      const callback = c.chance("callback", 0.05) ? ', () => track("set")' : "";
      return `this.setState({ ${entries(writes, "")} }${callback});`;
    }),
    topLevel: () => stateType(fields),
    declarations: () => `state: State = ${initialState(fields)};`,
  };
}
