import { codeStyleOf, propertyKey } from "../../../edit/code-style.js";
import { commentsWithin } from "../../../edit/comments.js";
import { type Code, code, type Edit, insert, replace, textOf } from "../../../edit/edits.js";
import {
  compare,
  conditional,
  type Expression,
  expressionOf,
  operand,
  or,
  Precedence,
  primary,
} from "../../../edit/precedence.js";
import { removeElements } from "../../../edit/removal.js";
import type { Entry } from "../../../react/prop-lists.js";
import { ts } from "../../../syntax/compiler.js";
import { armsOf, type CallerPlan, carriedBy, newPropOf, type TaggedDesign, testsOf } from "../plan/design.js";
import { gapBefore, type TagAccess, tagLiteral } from "./access.js";
import { CallerValue } from "./caller-values.js";
import type { NewDeclarations } from "./declarations.js";

export function rewriteCaller(
  design: TaggedDesign,
  callerPlan: CallerPlan,
  access: TagAccess,
  declarations: NewDeclarations,
): Edit[] {
  const { site, removed, evaluation } = callerPlan;
  const names = new Map<Entry, string>();
  if (evaluation.kind === "constants") {
    for (const entry of evaluation.entries) {
      if (entry.value) names.set(entry, declarations.hoist(entry, entry.value, evaluation.place, callerPlan));
    }
  }
  const isJsx = site.list !== undefined && ts.isJsxAttributes(site.list);
  const write = (name: string | undefined, value: Expression): Code =>
    entryOf(name, value, isJsx, site.node.getSourceFile());
  const renamed = [...names]
    .filter(([entry]) => !removed.some((each) => each === entry))
    .map(([entry, name]) => replace(entry.node, write(entry.kind === "prop" ? entry.name : undefined, primary(name))));
  const added = newEntry(design, callerPlan, access, new CallerValue(design, callerPlan, names, declarations));
  return [...renamed, ...placed(callerPlan, added && write(added.name, added.value), isJsx)];
}

/** With no name, it is a spread. */
function newEntry(
  design: TaggedDesign,
  callerPlan: CallerPlan,
  access: TagAccess,
  values: CallerValue,
): { name?: string; value: Expression } | undefined {
  const { feed } = callerPlan;
  const name = carriedBy(callerPlan).length > 0 ? undefined : newPropOf(design);
  switch (feed.kind) {
    case "nothing":
      return undefined;
    case "relay":
      return { name, value: primary(access.propAt(feed.read)) };
    case "tag":
      return { name, value: expressionOf(feed.value) };
    case "forced": {
      const given = primary(code`${feed.props}.${design.tag}`);
      const values = feed.stronger.map(({ value }) => tagLiteral(value, feed.props));
      const [only, another] = values;
      const own = tagLiteral(feed.variant.value, feed.props);
      return {
        name,
        value: only
          ? conditional(or(...values.map((value) => compare(given, "===", value))), another ? given : only, own)
          : own,
      };
    }
    case "union":
      return { value: expressionOf(feed.value) };
    case "choice": {
      if (design.style === "nested") return { name, value: values.objects(feed) };
      const needsPairing = feed.steps.length > 0 && armsOf(feed).some(({ payloads }) => payloads.length > 0);
      return needsPairing ? { value: values.objects(feed) } : { name, value: values.tags(feed) };
    }
  }
}

function entryOf(name: string | undefined, value: Expression, isJsx: boolean, file: ts.SourceFile): Code {
  const codeStyle = codeStyleOf(file);
  const text = textOf(value.code, file);
  if (name === undefined) {
    return isJsx ? code`{...${operand(value, Precedence.Unary)}}` : code`...${operand(value, Precedence.Unary)}`;
  }
  if (!isJsx) {
    return text === name ? [name] : code`${propertyKey(name, codeStyle)}: ${operand(value, Precedence.Assignment)}`;
  }
  const isPlainText = /^(["'])[^"'\\&]*\1$/.test(text);
  return isPlainText
    ? [`${name}=${codeStyle.jsxQuote}${text.slice(1, -1)}${codeStyle.jsxQuote}`]
    : code`${name}={${value.code}}`;
}

function placed(callerPlan: CallerPlan, added: Code | undefined, isJsx: boolean): Edit[] {
  const { site, place, feed } = callerPlan;
  const removed = [...callerPlan.removed, ...carriedBy(callerPlan)];
  const comma = isJsx ? "" : ",";
  const tests = testsOf(feed).map(({ expression }) => expression);
  const passedOn = [...carriedBy(callerPlan), ...armsOf(feed).flatMap(({ payloads }) => payloads)];
  const quoted = [...tests, ...passedOn.flatMap(({ value }) => value ?? [])];
  const remove = (kept?: ts.Node): Edit[] =>
    removeElements(
      removed.map(({ node }) => node).filter((node) => node !== kept),
      { moved: added ? quoted : [] },
    );
  if (!added || !site.list) return remove();
  switch (place.kind) {
    case "at": {
      const { node } = place.entry;
      if (!removed.includes(place.entry)) {
        return [replace(node, code`${added}${comma}${gapBefore(node)}${node}`), ...remove()];
      }
      const lost = commentsWithin(node).filter(
        ({ start }) => !quoted.some((each) => each.getStart() <= start && start < each.end),
      );
      const comments = lost.flatMap((comment) => [
        comment,
        node.getSourceFile().text.startsWith("//", comment.start) ? "\n" : " ",
      ]);
      return [replace(node, [...comments, ...added]), ...remove(node)];
    }
    case "after":
      return [replace(place.node, code`${place.node}${comma}${gapBefore(place.node)}${added}`), ...remove()];
    case "last": {
      const last = site.list.properties.at(-1);
      const file = site.list.getSourceFile();
      if (last) return [insert(file, last.end, code`${comma}${gapBefore(last)}${added}`)];
      return [isJsx ? insert(file, site.list.pos, code` ${added}`) : replace(site.list, code`{ ${added} }`)];
    }
  }
}
