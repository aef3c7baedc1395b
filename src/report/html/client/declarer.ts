import { capitalized } from "../../../base/naming.js";
import { resolveStates } from "../../../base/states/resolve.js";
import { statesOfRows } from "../../../base/states/rows.js";
import { parseStates, StatesError } from "../../../base/states/syntax.js";
import { shellWord } from "../../invocation.js";
import type { Declarer } from "../page-data.js";
import { showCommand } from "./command.js";
import { make } from "./dom.js";

type Row = Declarer["rows"][number];

/** By their markup's data, so that names outlive a look at another finding. */
const declarers = new Map<string, Declarer>();

/** A table whose rows the user names, and the command that declares those states. */
export function drawDeclarer(section: HTMLElement): void {
  const json = section.dataset.declarer ?? "";
  const declarer: Declarer = declarers.get(json) ?? JSON.parse(json);
  declarers.set(json, declarer);
  const copy = make("button", { type: "button" });
  copy.dataset.copy = "";
  const command = make("p", { className: "command" }, make("output", {}), copy);
  const update = (): void => showCommand(command, ...commandOf(declarer));
  const hasTag = declarer.rows.some(({ value }) => value !== undefined);
  const heads = [...(hasTag ? ["value"] : []), "fields that are set", hasTag ? "can happen" : "variant"];
  const help = hasTag
    ? "Untick the rows that should be impossible."
    : "Rows with one name become one variant. A row with no name becomes impossible.";
  const table = make(
    "table",
    {},
    make("thead", {}, make("tr", {}, ...heads.map((head) => make("th", { scope: "col" }, head)))),
    make("tbody", {}, ...declarer.rows.map((row) => rowView(row, update))),
  );
  section.append(make("p", { className: "hint" }, help), make("div", { className: "states" }, table), command);
  update();
}

function rowView(row: Row, onChange: () => void): HTMLElement {
  const { value } = row;
  const texts = [...(value === undefined ? [] : [value]), row.set.join(", ") || "none"];
  const input =
    value === undefined
      ? make("input", { type: "text", value: row.name, placeholder: "impossible", spellcheck: false })
      : make("input", { type: "checkbox", checked: row.name !== "" });
  input.ariaLabel = `${value === undefined ? "Variant for" : "Keep"} ${texts.join(": ")}`;
  input.addEventListener("input", () => {
    row.name = value === undefined ? input.value.trim() : input.checked ? value : "";
    onChange();
  });
  return make("tr", {}, ...texts.map((text) => make("td", {}, text)), make("td", {}, input));
}

function commandOf({ fields, rows, start }: Declarer): [text: string, isCommand: boolean] {
  const states = statesOfRows(rows, fields);
  try {
    resolveStates(parseStates(states), fields);
    return [`${start} --states ${shellWord(states)}`, true];
  } catch (error) {
    if (!(error instanceof StatesError)) throw error;
    return [`${capitalized(error.message)}.`, false];
  }
}
