import type { Cell, StateOwner } from "../../../react/cells.js";
import { ts } from "../../../syntax/compiler.js";
import { wrapped } from "../../../syntax/nodes.js";
import { isLogical, isNegation } from "../../../syntax/operators.js";
import { referencesTo } from "../../../syntax/scopes.js";
import { isAboutView } from "../machine/view-words.js";
import { areNeighbours, asyncClusters, components, isPlainlyWritten, memberOf, setterCalls } from "./cell-clusters.js";
import type { Member } from "./members.js";
import { isBoolean } from "./roles.js";
import { startsBlank, type Written, writtenCells } from "./written-cells.js";

/**
 * The booleans of which a handler turns one on and another off, with what it stores beside them. A dialog's flag with
 * its target is such a cluster by itself, and dialogs that the code asks about together are tried as one.
 */
export function modeClusters(owner: StateOwner, cells: readonly Cell[]): Member[][] {
  const busy = new Set(
    asyncClusters(owner, cells)
      .filter(hasTwoOfTheTriple)
      .flatMap((members) => members.map(({ name }) => name)),
  );
  const written = writtenCells(owner, cells).filter(({ name }) => !busy.has(name));
  const flags = written.filter(
    (each) => isBoolean(each.cell.call.arguments[0], each.cell.call.typeArguments?.[0]) && isOnlySwitched(each),
  );
  const others = written.filter((cell) => !flags.includes(cell));
  const parts = components(flags, (a, b) => displaces(a, b) || displaces(b, a)).map((group) => ({
    group,
    payloads: others.filter((cell) => isPayloadOf(group, cell)),
  }));
  const isDialog = ({ group, payloads }: Part): boolean =>
    payloads.length > 0 || group.every(({ name }) => isAboutView(name));
  const areLinked = (a: Part, b: Part): boolean =>
    isDialog(a) && isDialog(b) && a.group.some((one) => b.group.some((other) => areAskedTogether(one, other)));

  return components(parts, areLinked)
    .filter((linked) => linked.length > 1 || linked.some(standsByItself))
    .map((linked) =>
      written.flatMap((cell): Member[] => {
        const part = linked.findIndex(({ group, payloads }) => group.includes(cell) || payloads.includes(cell));
        if (part === -1) return [];
        const isFlag = flags.includes(cell);
        return [{ ...memberOf(cell, isFlag ? { role: "flag", meaning: "mode" } : { role: "data" }, !isFlag), part }];
      }),
    );
}

interface Part {
  group: readonly Written[];
  payloads: readonly Written[];
}

function standsByItself({ group: [flag, another], payloads }: Part): boolean {
  if (!flag || another) return true;
  const fills = payloads.flatMap((cell) => setterCalls(cell, false));
  const isOpenedWithTarget = setterCalls(flag, false).every((on) => fills.some((fill) => areNeighbours(on, fill)));
  return fills.length > 0 && isOpenedWithTarget && flag.role === undefined && isPlainlyWritten(flag);
}

function displaces(a: Written, b: Written): boolean {
  return setterCalls(a, false).some((on) => setterCalls(b, true).some((off) => areNeighbours(on, off)));
}

function isPayloadOf(group: readonly Written[], cell: Written): boolean {
  const raises = group.flatMap((flag) => setterCalls(flag, false));
  const fills = setterCalls(cell, false);
  return (
    startsBlank(cell.cell) &&
    isPlainlyWritten(cell) &&
    fills.length > 0 &&
    fills.every((call) => raises.some((on) => areNeighbours(on, call)))
  );
}

/** As in `a || b`, or `!a && !b`: is any of them open? */
function areAskedTogether(a: Written, b: Written): boolean {
  const questionsAbout = ({ cell: { value } }: Written): ts.Node[] =>
    (ts.isIdentifier(value) ? referencesTo(value) : []).map((read) => {
      const isNegated = isNegation(wrapped(read).parent);
      let question: ts.Node = isNegated ? wrapped(read).parent : wrapped(read);
      while (isLogical(question.parent, isNegated ? "&&" : "||")) question = question.parent;
      return question;
    });
  const questions = questionsAbout(a);
  return questionsAbout(b).some((question) => questions.includes(question));
}

/** A mode is entered and left. A boolean that is computed records a fact. */
function isOnlySwitched({ name, uses }: Written): boolean {
  const switches = new RegExp(`^(true|false|!${name.replaceAll("$", "\\$")}|\\(?(\\w+)\\)? => !\\2)$`);
  return uses.every(
    (use) => use.kind === "escape" || (use.kind === "call" && switches.test(use.argument?.getText() ?? "")),
  );
}

function hasTwoOfTheTriple(members: readonly Member[]): boolean {
  return (
    members.filter(({ optional }) => !optional).length > 1 ||
    members.some(({ role }) => role === "flag" && members.some((other) => other.role === "data"))
  );
}
