import { closure, memoized, once } from "../../project/collections.js";
import { ts } from "../../project/compiler.js";
import { descendants, unwrapped, wrapped } from "../../project/syntax.js";
import type { Workspace } from "../../project/workspace.js";
import { wordsOf } from "../../states/naming.js";
import { usesOf } from "../../uses/component-uses.js";
import { entryNamed, type PropList, propertiesOf } from "../../uses/prop-lists.js";
import { hookDependingOn, propsUseOf } from "../../uses/prop-reads.js";
import { typeReferences } from "../../uses/references.js";
import type { OwnedType } from "../../uses/types/object-types.js";
import { isBoolean, literalKey, type Tag } from "../../uses/types/tags.js";
import { type Access, usesOfName } from "../../uses/types/type-uses.js";
import { choicesOf } from "./choices.js";
import { groupsAt, type Narrower } from "./narrowing.js";
import { subjectOf, valuesRead } from "./subjects.js";

/**
 * What syntax alone says about a type, going by names. Most types show no tie between a tag and an optional member
 * here, and so never cost a type check.
 */
export class Evidence {
  private readonly paths = once(() => filesNear(this.type, this.workspace));

  constructor(
    private readonly type: OwnedType,
    private readonly workspace: Workspace,
  ) {}

  /** Whether a member is forced under a test of the tag, or is read only there and always given there. */
  ties(tag: Tag, payload: string): boolean {
    if (!this.mayBeTested(tag, payload)) return false;
    const groups = tag.values.map(({ key }) => [key]);
    const narrower: Narrower = { tag, view: "runtime", idleDefaults: [], keyOf: (value) => keyByName(value, tag) };
    const reads = this.usesOf(tag, payload).flatMap((use) =>
      valuesRead(use)
        .filter(isObserved)
        .map((node) => ({ node, reaches: groupsAt(node, subjectOf(use), groups, narrower).flat() })),
    );
    const confined = reads.filter(({ reaches }) => reaches.length > 0 && reaches.length < groups.length);
    const isGiven = memoized((variant: string) => this.isAlwaysGiven(tag, variant, payload));
    if (confined.some(({ node, reaches }) => isAsserted(node) || (isChained(node) && reaches.every(isGiven))))
      return true;
    return (
      !isPlainFlag(tag) && confined.length === reads.length && confined.some(({ reaches }) => reaches.some(isGiven))
    );
  }

  /** By text alone, which spares parsing most files. */
  private mayBeTested(tag: Tag, payload: string): boolean {
    const { components, node } = this.type;
    const paths =
      components.length > 0
        ? [node, ...components.map((each) => each.node)].map((each) => each.getSourceFile().fileName)
        : this.paths();
    return paths.some((path) => showsTie(this.workspace.textOf(path), tag, payload));
  }

  private usesOf(tag: Tag, payload: string): (Access | ts.BindingElement)[] {
    const { components } = this.type;
    if (components.length === 0) {
      const files = this.filesWhere((text) => showsTie(text, tag, payload));
      return files.flatMap((file) => usesOfName(file, payload));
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

  private isAlwaysGiven(tag: Tag, variant: string, payload: string): boolean {
    const { components } = this.type;
    const lists =
      components.length > 0
        ? components.flatMap((component) => usesOf(this.workspace, component).callers)
        : this.filesWhere((text) => text.includes(payload) && text.includes(`${tag.name}:`)).flatMap((file) =>
            descendants(file, ts.isObjectLiteralExpression).map(propertiesOf),
          );
    const keysIn = (list: PropList): (string | undefined)[] => {
      const entry = entryNamed(list, tag.name);
      return entry?.value
        ? choicesOf(entry.value).map((value) => literalKey(value) ?? keyByName(value, tag))
        : [entry ? "true" : "undefined"];
    };
    const spreads = ({ entries }: PropList): boolean => entries.some(({ kind }) => kind === "spread");
    const making = lists.filter((list) => keysIn(list).includes(variant));
    // Elsewhere, an object with a member of the tag's name may well be of another type.
    const mayMake = components.length > 0 ? lists.filter((list) => keysIn(list).includes(undefined)) : [];
    return making.length > 0 && [...making, ...mayMake].every((list) => entryNamed(list, payload) ?? spreads(list));
  }

  private filesWhere(test: (text: string) => boolean): ts.SourceFile[] {
    const { workspace } = this;
    return this.paths().flatMap((path) => (test(workspace.textOf(path)) && workspace.sourceFile(path)) || []);
  }
}

/** A boolean whose name does not say that it tells one outcome from the other. */
function isPlainFlag(tag: Tag): boolean {
  return (
    isBoolean(tag) &&
    !wordsOf(tag.name).some((word) => /^(ok|success|succeeded|valid|found|allowed|failed)$/.test(word))
  );
}

/** Whether a text may compare the tag with one of its values and read the payload; or, for a flag, force the payload. */
function showsTie(text: string, tag: Tag, payload: string): boolean {
  if (!text.includes(payload) || !text.includes(tag.name)) return false;
  const isFollowedBy = (word: string, after: RegExp): boolean =>
    text
      .split(word)
      .slice(1)
      .some((rest) => after.test(rest));
  if (isBoolean(tag)) return !isPlainFlag(tag) || isFollowedBy(payload, /^(!(?!=)|\?\.| as )/);
  const isTested = isFollowedBy(tag.name, /^\s*([!=]==?|\)|:\s*\w+\s*[,}])/);
  const lowerCase = text.toLowerCase();
  return isTested && tag.values.some(({ name }) => lowerCase.includes(name.toLowerCase()));
}

/** The files that name a type, and those that import from them. */
function filesNear({ node, named }: OwnedType, workspace: Workspace): string[] {
  const naming = [node, ...(named ? typeReferences(workspace, named).references : [])].map(
    (each) => each.getSourceFile().fileName,
  );
  const isBarrel = (path: string): boolean => /\bexport\s*(type\s*)?[*{]/.test(workspace.textOf(path));
  const importers = [...new Set(naming)].flatMap(workspace.importersOf);
  return [
    ...new Set([...naming, ...closure(importers, (path) => (isBarrel(path) ? workspace.importersOf(path) : []))]),
  ];
}

/** Takes `Kind.Text` or `TEXT` for the value of that name. */
function keyByName(value: ts.Expression, { values }: Tag): string | undefined {
  const inner = unwrapped(value);
  const words = (text: string): string => text.replace(/[\W_]/g, "").toLowerCase();
  const name = words((ts.isPropertyAccessExpression(inner) ? inner.name : inner).getText());
  const matches = values.filter((each) => name.endsWith(words(each.name)));
  return matches.sort((a, b) => b.name.length - a.name.length)[0]?.key;
}

/** A dependency array lists a value without using it. */
export function isObserved(read: ts.Expression): boolean {
  return hookDependingOn(wrapped(read).parent) === undefined;
}

function isAsserted({ parent }: ts.Expression): boolean {
  return ts.isNonNullExpression(parent) || ts.isAssertionExpression(parent);
}

function isChained(read: ts.Expression): boolean {
  return ts.isOptionalChain(read.parent) && read.parent.expression === read;
}
