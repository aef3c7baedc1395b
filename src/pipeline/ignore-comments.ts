import { ts } from "../syntax/compiler.js";

const IGNORE = /^\/[/*][\s*]*unflag-ignore(?![\w-])|\n[\s*]*unflag-ignore(?![\w-])/;
const IGNORE_FILE = /(?:^|\n)[ \t]*(?:\/\/|\/?\*+)[ \t]*unflag-ignore-file(?![\w-])/;

function isFileIgnored(text: string): boolean {
  return IGNORE_FILE.test(text);
}

/** Whether the comment stands above this node, or above a statement that holds it. */
export function isIgnored(node: ts.Node): boolean {
  const { text } = node.getSourceFile();
  if (!text.includes("unflag-ignore")) return false;
  const hasComment = (each: ts.Node): boolean =>
    !ts.isSourceFile(each) &&
    (ts.getLeadingCommentRanges(text, each.pos) ?? []).some(({ pos, end }) => IGNORE.test(text.slice(pos, end)));
  return isFileIgnored(text) || ts.findAncestor(node, hasComment) !== undefined;
}
