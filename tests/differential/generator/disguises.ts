import ts from "typescript";
import type { Sources } from "../oracle/modules.js";
import { block, mentions, sourceFile } from "./text.js";

/** Names that suggest the opposite of what the code does. */
const MISLEADING: Record<string, string> = {
  insist: "toError",
  detailOf: "translate",
  afterwards: "forEach",
  renderNow: "trim",
  loadUser: "useless",
  enter: "join",
  withProps: "clsx",
  Greyed: "NativeButton",
  Delayed: "IconButton",
  Keeper: "Fragment",
  withReported: "observer",
  labelOf: "flush",
};

/** The declarations that make a program what it is. All others at the top of a file are helpers. */
const SUBJECTS = /^(App|Panel\d*|Widget|Sibling|Thing|useResource|Resource\w*|reducer|measure|untouched)$/;

const TRANSPARENT = block('function Through(props: ComponentProps<"button">)', "return <button {...props} />;");

const eachFile =
  (change: (text: string, name: string) => Sources) =>
  (sources: Sources): Sources =>
    Object.assign({}, ...Object.entries(sources).map(([name, text]) => change(text, name)));

/** Changes that leave what a program does as it is, and take away what an analysis could guess by. */
export const DISGUISES = {
  "misleading names": eachFile((text, name) => ({
    [name]: text.replace(/\b\w+\b/g, (word) => (Object.hasOwn(MISLEADING, word) && MISLEADING[word]) || word),
  })),
  "helpers in another file": eachFile(withHelpersApart),
  "a transparent wrapper": eachFile((text, name) => {
    if (!text.includes("<button")) return { [name]: text };
    const home = `through-${name}`;
    const wrapped = `import { Through } from "./${home.replace(".tsx", "")}";\n${text.replace(/(<\/?)button\b/g, "$1Through")}`;
    return { [name]: wrapped, [home]: sourceFile([`export ${TRANSPARENT}`]) };
  }),
};

function withHelpersApart(text: string, name: string): Sources {
  const file = ts.createSourceFile(name, text, ts.ScriptTarget.Latest, true);
  const declared = file.statements.flatMap((statement) => {
    const declaration = ts.isVariableStatement(statement) ? statement.declarationList.declarations[0] : statement;
    const own = declaration && ts.getNameOfDeclaration(declaration as ts.DeclarationStatement)?.getText();
    return own ? [{ own, statement, code: statement.getText() }] : [];
  });
  const isMovable = ({ own, statement, code }: (typeof declared)[number], within: string[] = []): boolean =>
    !SUBJECTS.test(own) &&
    !/^export|\b(Widget|WidgetProps|Thing|Through|Kind|useStore|useSelector|selectMain|Root)\b/.test(code) &&
    (ts.isFunctionDeclaration(statement) || ts.isVariableStatement(statement)) &&
    declared.every(
      (other) =>
        [own, ...within].includes(other.own) || !mentions(code, other.own) || isMovable(other, [...within, own]),
    );
  const helpers = declared.filter((each) => isMovable(each));
  if (helpers.length === 0) return { [name]: text };
  const rest = helpers.reduce((left, { code }) => left.replace(code, ""), text);
  const used = helpers.map(({ own }) => own).filter((own) => mentions(rest, own));
  const home = `helpers-${name}`;
  return {
    [name]: `import { ${used.join(", ")} } from "./${home.replace(".tsx", "")}";\n${rest}`,
    [home]: sourceFile(helpers.map(({ code }) => `export ${code}`)),
  };
}
