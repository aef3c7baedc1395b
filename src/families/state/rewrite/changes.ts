import { type CodeSource, type Edit, replace } from "../../../edit/edits.js";
import type { WantedType } from "../../../edit/imports.js";
import { removeElements, removeStatements } from "../../../edit/removal.js";
import type { ts } from "../../../syntax/compiler.js";
import { contains } from "../../../syntax/nodes.js";

/** Collects one rewrite. Removals wait until the end, since neighbours in a list must go in one piece. */
export class Changes {
  readonly edits: Edit[] = [];
  readonly statements: ts.Statement[] = [];
  readonly elements: ts.Node[] = [];
  /** Nodes whose comments are written elsewhere. */
  readonly moved: ts.Node[] = [];
  readonly imports: WantedType[] = [];
  readonly declares: { path: string; name: string }[] = [];

  /** Puts new text in the place of the first of a list's elements, and removes the others. */
  replaceElements([first, ...rest]: readonly ts.Node[], source: CodeSource): void {
    if (first) this.edits.push(replace(first, source));
    this.elements.push(...rest);
  }

  declare(place: ts.Node, names: readonly string[]): void {
    this.declares.push(...names.map((name) => ({ path: place.getSourceFile().fileName, name })));
  }

  all(): Edit[] {
    const { moved } = this;
    const outermost = <T extends ts.Node>(nodes: readonly T[]): T[] =>
      nodes.filter((node) => !this.statements.some((other: ts.Node) => other !== node && contains(other, node)));
    return [
      ...this.edits,
      ...removeStatements(outermost(this.statements), { moved }),
      ...removeElements(outermost(this.elements), { moved }),
    ];
  }
}
