import { memoized } from "../../../../base/collections.js";
import { isTypeScript } from "../../../../base/paths.js";
import { constituentsOf } from "../../../../semantics/fields.js";
import { ts } from "../../../../syntax/compiler.js";
import { isAccess, keyReadBy, keyTakenBy, unwrapped, wrapped } from "../../../../syntax/nodes.js";
import { withoutBrackets } from "../../../../syntax/operators.js";
import { bindingOf, referencesTo } from "../../../../syntax/scopes.js";
import { areLinked, identifiersEverywhere } from "../../../../workspace/search.js";
import type { Workspace } from "../../../../workspace/workspace.js";
import type { Obstacle } from "../../read/writes.js";
import { isDeclaredIn } from "../shared/obstacles.js";
import type { StoreReads } from "../shared/reads.js";
import { optionOf } from "./options.js";
import type { Slice } from "./find.js";
import { Mounts } from "./mounts.js";
import { RootFlow } from "./root-flow.js";

/** Follows a slice's state from wherever the key of a root state gives it. */
export class RootSearch {
  readonly obstacles: Obstacle[] = [];

  constructor(
    private readonly slice: Slice,
    private readonly fields: readonly string[],
    private readonly reads: StoreReads,
    private readonly workspace: Workspace,
  ) {
    const { mounts, flow, named } = placesOf(slice, workspace);
    const { holders, escapes, selections } = flow;
    reads.selections.push(...selections);
    for (const name of [...mounts.keys].flatMap(named)) this.takeKey(name, holders);
    for (const node of new Set(escapes))
      this.refuse("state-escapes", node, "The whole state is used here, or goes to code that cannot be followed.");
  }

  private refuse(code: Obstacle["code"], node: ts.Node, message: string): void {
    this.obstacles.push({ code, node, message });
  }

  private typeAt(node: ts.Node): ts.Type {
    return this.workspace.checkerFor(node.getSourceFile()).getTypeAtLocation(node);
  }

  private takeKey(name: ts.Identifier, roots: ReadonlySet<ts.Node>): void {
    const { parent } = name;
    const { type } = this.slice;
    const value = ts.isPropertyAssignment(parent) ? unwrapped(parent.initializer) : undefined;
    if (value && ts.isObjectLiteralExpression(value) && this.fields.some((field) => optionOf(value, field)))
      return this.refuse(
        "shared-state-type",
        parent,
        "This may be a state for the slice, and would keep the old fields.",
      );
    const access = ts.isPropertyAccessExpression(parent) && parent.name === name ? parent : undefined;
    const element = ts.isBindingElement(parent) && (parent.propertyName ?? parent.name) === name ? parent : undefined;
    const holder = access?.expression ?? element?.parent;
    if (!holder || !type) return;
    const given = this.typeAt(access ?? element?.name ?? name);
    const isAny = (given.flags & ts.TypeFlags.Any) !== 0;
    const isSlice = constituentsOf(given).some((each) => this.fields.some((field) => isDeclaredIn(type, each, field)));
    // The root state's type comes from Redux, and `scan` loads no library's types.
    const isUnloaded =
      isAny && !this.workspace.typed && isTypeScript(name.getSourceFile().fileName) && !isDeclaredAny(holder);
    if (isSlice || (isUnloaded && roots.has(holder))) {
      if (access) this.reads.holders.follow(access);
      if (element) this.reads.holders.followName(element.name);
    } else if (roots.has(holder) || (isAny && !isUnloaded && this.givesField(access ?? element?.name)))
      this.refuse("state-escapes", parent, "This may read the slice from a state that is not typed as the store's.");
  }

  /** Libraries that are not known hand out the root state too. */
  private givesField(taken: ts.Expression | ts.BindingName | undefined): boolean {
    if (!taken || ts.isArrayBindingPattern(taken)) return false;
    if (ts.isObjectBindingPattern(taken))
      return taken.elements.some((each) => this.fields.includes(keyTakenBy(each) ?? ""));
    if (ts.isIdentifier(taken) && bindingOf(taken) === taken)
      return referencesTo(taken).some((use) => this.givesField(use));
    const { parent } = wrapped(taken);
    if (ts.isVariableDeclaration(parent)) return this.givesField(parent.name);
    return isAccess(parent) && this.fields.includes(keyReadBy(parent) ?? "");
  }
}

interface Places {
  mounts: Mounts;
  flow: RootFlow;
  named: (name: string) => ts.Identifier[];
}

/** Where a slice and the root state go is the same for each set of its fields that is tried. */
export function placesOf(slice: Slice, workspace: Workspace): Places {
  return placesIn(workspace)(slice);
}

const placesIn = memoized(
  (workspace: Workspace) =>
    memoized((slice: Slice): Places => {
      const home = slice.name.getSourceFile().fileName;
      // A framework can load a page that imports no store, and it then gets whichever one its project has.
      const mayMeetSlice = (path: string): boolean =>
        areLinked(path, home, workspace) ||
        (workspace.projectOf(path) === workspace.projectOf(home) && isLooseConsumer(workspace)(path));
      const named = (name: string): ts.Identifier[] =>
        identifiersEverywhere(name, workspace).filter((use) => mayMeetSlice(use.getSourceFile().fileName));
      const mounts = new Mounts(slice, workspace);
      return { mounts, flow: new RootFlow(mounts, named, workspace), named };
    }, new WeakMap()),
  new WeakMap(),
);

const isLooseConsumer = memoized((workspace: Workspace) => {
  const homes = workspace.paths.filter((path) => workspace.textOf(path).includes("createSlice"));
  const readers = workspace.paths.filter((path) => /["']react-redux["']/.test(workspace.textOf(path)));
  return memoized(
    (path: string) =>
      readers.some((reader) => areLinked(path, reader, workspace)) &&
      !homes.some((home) => areLinked(path, home, workspace)),
  );
}, new WeakMap());

/** `any` is written down for it, so that no library's types would tell more. */
function isDeclaredAny(holder: ts.Node): boolean {
  const node = ts.isExpression(holder) ? withoutBrackets(holder) : holder;
  if (ts.isAsExpression(node)) return node.type.kind === ts.SyntaxKind.AnyKeyword;
  const declared = ts.isIdentifier(node) ? bindingOf(node)?.parent : ts.isExpression(node) ? undefined : node.parent;
  if (!declared || !(ts.isParameter(declared) || ts.isVariableDeclaration(declared))) return false;
  const { type, initializer } = declared;
  if (type || !initializer) return type?.kind === ts.SyntaxKind.AnyKeyword;
  return !ts.isIdentifier(withoutBrackets(initializer)) && isDeclaredAny(initializer);
}
