import type { AST, ESLint, Linter, Rule, SourceCode } from "eslint";
import { isDeclarations, isTypeScript } from "../base/paths.js";
import { VERSION } from "../base/version.js";
import { ask } from "./line.js";
import type { Problem } from "./messages.js";

/** Both rules share one answer for a text. */
const answers = new WeakMap<SourceCode, Problem[]>();
/** Each failure is told at one file, so that an editor keeps showing it and a long run does not repeat it. */
const failedAt = new Map<string, string>();

function problemsFor(rule: Problem["rule"], context: Rule.RuleContext): Problem[] {
  const { cwd, filename: path, physicalFilename, sourceCode } = context;
  if (path !== physicalFilename || !isTypeScript(path) || isDeclarations(path)) return [];
  const known = answers.get(sourceCode);
  if (known) return known;
  const answer = ask({ cwd, path, text: sourceCode.text });
  const problems = answer.kind === "problems" ? answer.problems : failure(rule, answer.why, path);
  answers.set(sourceCode, problems);
  return problems;
}

function failure(rule: Problem["rule"], why: string, path: string): Problem[] {
  if (!failedAt.has(why)) failedAt.set(why, path);
  return failedAt.get(why) === path ? [{ rule, line: 1, message: `unflag cannot look at this project: ${why}` }] : [];
}

function ruleOf(name: Problem["rule"], meta: Rule.RuleMetaData): Rule.RuleModule {
  return {
    meta: { ...meta, schema: [] },
    create: (context) => ({
      Program: () => {
        const { text, lines } = context.sourceCode;
        const problems = problemsFor(name, context).filter(({ rule }) => rule === name);
        const fixes = problems.flatMap(({ change }) => (change?.isSafe ? [change.text] : []));
        for (const { line, message, change } of problems) {
          const code = lines[line - 1] ?? "";
          const loc = {
            start: { line, column: code.length - code.trimStart().length },
            end: { line, column: code.length },
          };
          if (!change) context.report({ loc, message });
          else if (change.isSafe) context.report({ loc, message, fix: () => fixOf(text, change.text, fixes) });
          else {
            const desc = "Make it a union, which changes behaviour as the message says";
            context.report({ loc, message, suggest: [{ desc, fix: () => fixOf(text, change.text, [change.text]) }] });
          }
        }
      },
    }),
  };
}

/** Each of `rivals` was checked alone. So all get one range, and ESLint takes one of them in a pass. */
function fixOf(before: string, after: string, rivals: readonly string[]): Rule.Fix {
  const alike = (most: number, isSame: (index: number) => boolean): number => {
    let length = 0;
    while (length < most && isSame(length)) length++;
    return length;
  };
  const shortest = Math.min(before.length, ...rivals.map(({ length }) => length));
  const start = alike(shortest, (index) => rivals.every((text) => text[index] === before[index]));
  const tail = alike(shortest - start, (index) =>
    rivals.every((text) => text.at(-1 - index) === before.at(-1 - index)),
  );
  return { range: [start, before.length - tail], text: after.slice(start, after.length - tail) };
}

const plugin: ESLint.Plugin & { configs: Record<"recommended" | "standalone", Linter.Config> } = {
  meta: { name: "unflag", version: VERSION },
  rules: {
    "impossible-states": ruleOf("impossible-states", {
      type: "suggestion",
      docs: { description: "Flags and optional fields that are really one state should be a discriminated union" },
      fixable: "code",
      hasSuggestions: true,
    }),
    "state-bugs": ruleOf("state-bugs", {
      type: "problem",
      docs: { description: "A loading flag should not stay on for good, nor an error outlive a good retry" },
    }),
  },
  configs: { recommended: {}, standalone: {} },
};

plugin.configs.recommended = {
  name: "unflag/recommended",
  plugins: { unflag: plugin },
  rules: { "unflag/impossible-states": "warn", "unflag/state-bugs": "error" },
};

/** The rules read no syntax tree, but ESLint wants one. */
function emptyTreeOf(text: string): AST.Program {
  const start = { line: 1, column: 0 };
  const place = { range: [0, text.length], loc: { start, end: start } } satisfies Partial<AST.Program>;
  return { type: "Program", sourceType: "module", body: [], tokens: [], comments: [], ...place };
}

plugin.configs.standalone = {
  ...plugin.configs.recommended,
  name: "unflag/standalone",
  files: ["**/*.{ts,tsx,mts,cts}"],
  languageOptions: { parser: { meta: { name: "unflag/no-tree", version: VERSION }, parse: emptyTreeOf } },
};

export default plugin;
