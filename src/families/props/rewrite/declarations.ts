import { addTo } from "../../../base/collections.js";
import { firstFree } from "../../../base/naming.js";
import { codeStyleOf, indentAt, reindented } from "../../../edit/code-style.js";
import { declareBefore } from "../../../edit/declarations.js";
import { type Code, code, type Edit, insert, replace, spanOf } from "../../../edit/edits.js";
import type { Rewrite } from "../../../finding/family.js";
import type { Entry } from "../../../react/prop-lists.js";
import { type HoistingPlace, isPlainName } from "../../../semantics/evaluation.js";
import { ts } from "../../../syntax/compiler.js";
import { enclosingFunction } from "../../../syntax/nodes.js";
import { identifiersNamed, isNameFree } from "../../../syntax/scopes.js";
import type { CallerPlan } from "../plan/design.js";
import { variantNameOf } from "../table/names.js";

interface Constant {
  name: string;
  value: ts.Expression;
}

/** The constants and helpers that the callers of one finding need, each under a name that is free. */
export class NewDeclarations {
  private readonly constants = new Map<HoistingPlace, Constant[]>();
  private readonly topLevel: { file: ts.SourceFile; near: ts.Node; name: string; text: string; key: string }[] = [];

  /** Works out an entry's value above its statement, and gives the constant's name. */
  hoist(entry: Entry, value: ts.Expression, place: HoistingPlace, { removed }: CallerPlan): string {
    const scope = enclosingFunction(place) ?? place.getSourceFile();
    const taken = [...this.constants].filter(
      ([other]) => other.getSourceFile() === place.getSourceFile() && other.pos >= scope.pos && other.end <= scope.end,
    );
    const isFree = (name: string): boolean =>
      isPlainName(name) &&
      isNameFree(name, scope) &&
      !taken.some(([, constants]) => constants.some((each) => each.name === name));
    const own = entry.kind === "prop" ? entry.name : "props";
    const isFlag = removed.some((each) => each === entry) && /^(is|has)[A-Z]/.test(own);
    const name = firstFree(
      [...(isFlag ? [variantNameOf({ name: own, kind: "flag" })] : []), own, `${own.replace(/\W/g, "")}Value`],
      isFree,
    );
    addTo(this.constants, place, { name, value });
    return name;
  }

  /** Declares something at the top level, once for each file and text, and gives its name. */
  share(near: ts.Node, wanted: string, print: (name: string) => string): string {
    const file = near.getSourceFile();
    const key = print("");
    const inFile = this.topLevel.filter((each) => each.file === file);
    const known = inFile.find((each) => each.key === key);
    if (known) return known.name;
    const name = firstFree(
      [wanted],
      (each) => identifiersNamed(file, each).length === 0 && !inFile.some((other) => other.name === each),
    );
    this.topLevel.push({ file, near, name, text: print(name), key });
    return name;
  }

  rewrite(): Rewrite {
    const files = new Set(this.topLevel.map(({ file }) => file));
    const shared = [...files].flatMap((file) => {
      const own = this.topLevel.filter((each) => each.file === file);
      const [first] = own.map(({ near }) => near).sort((a, b) => a.pos - b.pos);
      const gap = own.some(({ text }) => text.includes("\n")) ? "\n\n" : "\n";
      return first ? [declareBefore(first, own.map(({ text }) => text).join(gap))] : [];
    });
    return {
      edits: [...shared, ...[...this.constants].map(([place, constants]) => hoisted(place, constants))],
      declares: this.topLevel.map(({ file, name }) => ({ path: file.fileName, name })),
    };
  }
}

function hoisted(place: HoistingPlace, constants: readonly Constant[]): Edit {
  const file = place.getSourceFile();
  const { semicolon, indent: step } = codeStyleOf(file);
  const isStatement = ts.isStatement(place);
  const outer = indentAt(file, (isStatement ? place : place.parent).getStart());
  const indent = isStatement ? outer : outer + step;
  const lines = constants
    .toSorted((a, b) => a.value.end - b.value.end)
    .flatMap(
      ({ name, value }): Code =>
        code`const ${name} = ${[reindented(file, spanOf(value), indent)]}${semicolon}\n${indent}`,
    );
  if (isStatement) return insert(file, place.getStart(), lines);
  return replace(
    place,
    code`{\n${indent}${lines}return ${[reindented(file, spanOf(place), indent)]}${semicolon}\n${outer}}`,
  );
}
