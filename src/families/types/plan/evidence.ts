import { closure, memoized, once } from "../../../base/collections.js";
import { wordsOf } from "../../../base/naming.js";
import { hasNullGuard } from "../../../edit/narrowing.js";
import { usesOf } from "../../../react/component-uses.js";
import { hookWithDependencies } from "../../../react/hooks.js";
import { entryNamed, propertiesOf, type PropList } from "../../../react/prop-lists.js";
import { propsUseOf } from "../../../react/prop-reads.js";
import { typeReferences } from "../../../semantics/references.js";
import { ts } from "../../../syntax/compiler.js";
import { type Access, memberName, unwrapped, wrapped } from "../../../syntax/nodes.js";
import { identifiersNamed } from "../../../syntax/scopes.js";
import type { Workspace } from "../../../workspace/workspace.js";
import type { OwnedType } from "../read/object-types.js";
import { isBooleanTag, literalKey, type Optional, type Tag } from "../read/tags.js";
import { usesOfName } from "../read/type-uses.js";
import { holdsBoolean, writtenTypeOf } from "../read/written-type.js";
import { choicesOf } from "./choices.js";
import { documentedVariants } from "./documented.js";
import { groupsAt, type Narrower } from "./narrowing.js";
import { subjectOf, valuesRead } from "./subjects.js";

/**
 * What syntax alone says about a type, going by names. Most types show no tie between a tag and an optional member
 * here, and so never cost a type check.
 */
export class Evidence {
  private readonly paths = once(() => filesNear(this.type, this.workspace));
  /** The files that may compare a tag with one of its values. */
  private readonly testing = memoized((tag: Tag) => {
    const { components, node } = this.type;
    const own = [node, ...components.map((each) => each.node)].map((each) => each.getSourceFile().fileName);
    return (components.length > 0 ? own : this.paths()).filter((path) => mayTest(path, tag, this.workspace));
  });
  private readonly listsFor = memoized((tag: Tag) => this.findLists(tag));

  constructor(
    private readonly type: OwnedType,
    private readonly workspace: Workspace,
  ) {}

  /** Whether a member is forced under a test of the tag, or is read or documented only there; and is given there. */
  ties(tag: Tag, payload: string, member: Optional): boolean {
    if (this.tying(tag, payload).length === 0) return false;
    const giving = memoized((variant: string) => this.giving(tag, variant, payload));
    const isGiven = (variant: string): boolean => giving(variant) === "always";
    if (this.type.components.length > 0 && documentedVariants(member, tag).some(isGiven)) return true;
    const groups = tag.values.map(({ key }) => [key]);
    const narrower: Narrower = { tag, view: "runtime", idleDefaults: [], keyOf: (value) => keyByName(value, tag) };
    const uses = this.usesOf(tag, payload);
    if (uses.every((use) => ts.isBindingElement(use) && use.initializer)) return false;
    const reads = uses.flatMap((use) =>
      valuesRead(use)
        .filter(isObserved)
        .map((node) => ({ node, reaches: groupsAt(node, subjectOf(use), groups, narrower).flat() })),
    );
    const confined = reads.filter(({ reaches }) => reaches.length > 0 && reaches.length < groups.length);
    const isFreed = ({ node, reaches }: (typeof reads)[number]): boolean =>
      hasNullGuard("assertion", node, writtenTypeOf(member).value)
        ? reaches.every((variant) => giving(variant) !== "not always")
        : hasNullGuard("optional-chain", node) && reaches.every(isGiven);
    if (confined.some(isFreed)) return true;
    return (
      !isPlainFlag(tag) &&
      !holdsBoolean(member) &&
      confined.length === reads.length &&
      confined.some(({ reaches }) => reaches.some(isGiven))
    );
  }

  /** Beyond a type's own file and its components', those in which it seems to be made or read. */
  filesAbout(tag: Tag, payloads: readonly string[]): ts.SourceFile[] {
    if (this.type.components.length > 0) return [];
    const reading = this.parsed(payloads.flatMap((payload) => this.tying(tag, payload)));
    return [...reading, ...this.listsFor(tag).map(({ node }) => node.getSourceFile())];
  }

  /** The files that may test the tag and read the payload; or, for a flag, force it. By text, which spares parsing. */
  private tying(tag: Tag, payload: string): string[] {
    const { workspace } = this;
    const isFlag = isPlainFlag(tag);
    return this.testing(tag).filter((path) =>
      isFlag ? forcesIn(workspace)(payload)(path) : workspace.textOf(path).includes(payload),
    );
  }

  private usesOf(tag: Tag, payload: string): (Access | ts.BindingElement)[] {
    const { components } = this.type;
    if (components.length === 0) {
      return this.parsed(this.tying(tag, payload)).flatMap((file) => usesOfName(file, payload));
    }
    const files = new Set([this.type.node, ...components.map(({ node }) => node)].map((node) => node.getSourceFile()));
    const own = new Set<ts.Node>(
      components
        .map(propsUseOf)
        .flatMap(({ reads, bindings }) => [
          ...reads.map(({ node }) => node),
          ...bindings.map(({ element }) => element),
        ]),
    );
    const isHandedOn = components.some((component) => propsUseOf(component).escapes.length > 0);
    return [...files].flatMap((file) => usesOfName(file, payload)).filter((use) => isHandedOn || own.has(use));
  }

  /** Whether the places that plainly make a variant give the payload. */
  private giving(tag: Tag, variant: string, payload: string): "always" | "not always" | "unseen" {
    const keysIn = (list: PropList): (string | undefined)[] => {
      const entry = entryNamed(list, tag.name);
      if (entry?.value) return choicesOf(entry.value).map((value) => literalKey(value) ?? keyByName(value, tag));
      return entry ? ["true"] : spreads(list) ? [] : ["undefined"];
    };
    const lists = this.listsFor(tag).map((list) => ({ list, keys: keysIn(list) }));
    const lacksIt = (list: PropList): boolean => !entryNamed(list, payload) && !spreads(list);
    if (lists.some(({ list, keys }) => keys.includes(variant) && lacksIt(list))) return "not always";
    // A tag that is computed may or may not be this variant: only the checker can say.
    const isDoubtful =
      this.type.components.length > 0 && lists.some(({ list, keys }) => keys.includes(undefined) && lacksIt(list));
    return !isDoubtful && lists.some(({ list, keys }) => keys.includes(variant) && entryNamed(list, payload))
      ? "always"
      : "unseen";
  }

  /** The callers; or the objects that have the tag, and all else that the type requires. */
  private findLists(tag: Tag): PropList[] {
    const { components, node } = this.type;
    if (components.length > 0) return components.flatMap((component) => usesOf(this.workspace, component).callers);
    const required = node.members.flatMap(({ name, questionToken }) => (questionToken ? [] : (memberName(name) ?? [])));
    const allowed = node.members.map(({ name }) => memberName(name));
    const isWhole = ts.isInterfaceDeclaration(node) ? !node.heritageClauses : !ts.isIntersectionTypeNode(node.parent);
    const fits = (list: PropList): boolean =>
      (spreads(list) || required.every((name) => entryNamed(list, name))) &&
      (!isWhole || list.entries.every((entry) => entry.kind === "spread" || allowed.includes(entry.name)));
    const mayMake = (text: string): boolean =>
      text.includes(`${tag.name}:`) && (text.includes("...") || required.every((name) => text.includes(name)));
    const literals = this.parsed(this.paths().filter((path) => mayMake(this.workspace.textOf(path))))
      .flatMap((file) => identifiersNamed(file, tag.name))
      .flatMap(({ parent }) => (ts.isObjectLiteralExpression(parent.parent) ? [parent.parent] : []));
    return [...new Set(literals)].map(propertiesOf).filter(fits);
  }

  private parsed(paths: readonly string[]): ts.SourceFile[] {
    return [...new Set(paths)].flatMap((path) => this.workspace.sourceFile(path) ?? []);
  }
}

/** A boolean whose name does not say that it tells one outcome from the other. */
const isPlainFlag = memoized(
  (tag: Tag): boolean =>
    isBooleanTag(tag) &&
    !wordsOf(tag.name).some((word) => /^(ok|success|succeeded|valid|found|allowed|failed)$/.test(word)),
  new WeakMap(),
);

function mayTest(path: string, tag: Tag, workspace: Workspace): boolean {
  if (isBooleanTag(tag)) return workspace.textOf(path).includes(tag.name);
  return comparesIn(workspace)(tag.name)(path) && anyValueOf(tag).test(workspace.textOf(path));
}

const comparesIn = searchFor(/\s*([!=]==?|\)|:\s*\w+\s*[,}])/y);
const forcesIn = searchFor(/!(?!=)|\?\.| as /y);

/** Whether a file has a name before the pattern. Many types have members of one name, and ask about the same files. */
function searchFor(sticky: RegExp): (workspace: Workspace) => (name: string) => (path: string) => boolean {
  return memoized(
    (workspace) => memoized((name) => memoized((path) => isFollowedBy(workspace.textOf(path), name, sticky))),
    new WeakMap(),
  );
}

const anyValueOf = memoized(
  ({ values }: Tag) => new RegExp(values.map(({ name }) => name.replace(/[^\w ]/g, "[^]")).join("|"), "i"),
  new WeakMap(),
);

function isFollowedBy(text: string, word: string, sticky: RegExp): boolean {
  for (let at = text.indexOf(word); at !== -1 && word !== ""; at = text.indexOf(word, at + 1)) {
    sticky.lastIndex = at + word.length;
    if (sticky.test(text)) return true;
  }
  return false;
}

/** The files that name a type, and those that import from them. */
function filesNear({ node, named }: OwnedType, workspace: Workspace): string[] {
  const naming = [node, ...(named ? typeReferences(workspace, named).references : [])].map(
    (each) => each.getSourceFile().fileName,
  );
  const isBarrel = barrelTestOf(workspace);
  const importers = [...new Set(naming)].flatMap(workspace.importersOf);
  return [
    ...new Set([...naming, ...closure(importers, (path) => (isBarrel(path) ? workspace.importersOf(path) : []))]),
  ];
}

const barrelTestOf = memoized(
  (workspace: Workspace) => memoized((path: string) => /\bexport\s*(type\s*)?[*{]/.test(workspace.textOf(path))),
  new WeakMap(),
);

/** Takes `Kind.Text` or `TEXT` for the value of that name. */
export function keyByName(value: ts.Expression, { values }: Tag): string | undefined {
  const inner = unwrapped(value);
  const words = (text: string): string => text.replace(/[\W_]/g, "").toLowerCase();
  const name = words((ts.isPropertyAccessExpression(inner) ? inner.name : inner).getText());
  const matches = values.filter((each) => name.endsWith(words(each.name)));
  return matches.sort((a, b) => b.name.length - a.name.length)[0]?.key;
}

/** A dependency array lists a value without using it. */
export function isObserved(read: ts.Expression): boolean {
  return hookWithDependencies(wrapped(read).parent) === undefined;
}

function spreads({ entries }: PropList): boolean {
  return entries.some(({ kind }) => kind === "spread");
}
