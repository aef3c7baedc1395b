import { ts } from "../syntax/compiler.js";
import { contains, descendants, hasModifier, memberName, unwrapped } from "../syntax/nodes.js";
import { nodesIn } from "../syntax/tree.js";
import { isMemberAssignment } from "./components.js";

export function isStoryFile(file: ts.SourceFile): boolean {
  return /\.stor(y|ies)\.[cm]?[jt]sx?$/.test(file.fileName);
}

/** The values of every `args` or `argTypes` in a Storybook file, as a property or assigned. */
export function storyValues(file: ts.SourceFile, key: "args" | "argTypes"): ts.Expression[] {
  const holdsValue = (node: ts.Node): node is ts.Node =>
    ts.isPropertyAssignment(node) || ts.isShorthandPropertyAssignment(node) || isMemberAssignment(node);
  return descendants(file, holdsValue).flatMap((node) => {
    if (isMemberAssignment(node)) return node.left.name.text === key ? [unwrapped(node.right)] : [];
    if (ts.isPropertyAssignment(node)) return memberName(node.name) === key ? [unwrapped(node.initializer)] : [];
    return ts.isShorthandPropertyAssignment(node) && node.name.text === key ? [node.name] : [];
  });
}

/** Whether these are the args of the file's default export, which every story starts from. */
export function areSharedArgs(args: ts.Expression): boolean {
  const holder = ts.findAncestor(args.parent, ts.isObjectLiteralExpression);
  return holder?.properties.some(({ name }) => memberName(name) === "component") ?? false;
}

/** The parameters through which `render` and templates are given the args. */
export function argsParametersOf(file: ts.SourceFile): ts.ParameterDeclaration[] {
  return nodesIn(file, ts.isParameter).filter((parameter) => {
    const { parent } = parameter;
    const holder = ts.isMethodDeclaration(parent) ? parent : parent.parent;
    const isRender =
      (ts.isMethodDeclaration(holder) || ts.isPropertyAssignment(holder)) && memberName(holder.name) === "render";
    const isTemplate =
      ts.isVariableDeclaration(holder) && /Story|Template/.test(holder.name.getText() + (holder.type?.getText() ?? ""));
    return parent.parameters[0] === parameter && (isRender || isTemplate || memberName(parameter.name) === "args");
  });
}

/** What is assigned to `Primary.args`, for a read of it. */
export function storyArgsNamed(access: ts.PropertyAccessExpression): ts.Expression | undefined {
  const file = access.getSourceFile();
  if (access.name.text !== "args" || !isStoryFile(file)) return undefined;
  const story = access.expression.getText();
  return storyValues(file, "args").find((args) => {
    const holder = ts.findAncestor(args, (node) => isMemberAssignment(node) || ts.isVariableDeclaration(node));
    if (holder && isMemberAssignment(holder)) return holder.left.expression.getText() === story;
    return holder !== undefined && ts.isVariableDeclaration(holder) && holder.name.getText() === story;
  });
}

/** The stories that are rendered from their args, where neither these nor the file's are among `given`. */
export function storiesWithout(file: ts.SourceFile, given: readonly ts.Node[]): ts.Node[] {
  const all = storyValues(file, "args").filter((args) => given.includes(args));
  if (all.some(areSharedArgs)) return [];
  return file.statements
    .filter(
      (statement): statement is ts.VariableStatement =>
        ts.isVariableStatement(statement) && hasModifier(statement, ts.SyntaxKind.ExportKeyword),
    )
    .flatMap(({ declarationList }) => declarationList.declarations)
    .filter((story) => !/\brender\b\W*\(\)|= \(\) =>/.test(story.getText()))
    .filter(
      (story) =>
        !all.some((args) => contains(story, args) || args.parent.getText().startsWith(`${story.name.getText()}.args`)),
    );
}
