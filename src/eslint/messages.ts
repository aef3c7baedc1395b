// What passes between ESLint's process and ours.

export interface Question {
  /** ESLint's working folder. */
  cwd: string;
  path: string;
  text: string;
}

export interface Problem {
  rule: "impossible-states" | "state-bugs";
  line: number;
  message: string;
  /** The whole file once the finding is applied. It has been type-checked. */
  change?: { text: string; isSafe: boolean };
}

export type Answer = { kind: "problems"; problems: Problem[] } | { kind: "failed"; why: string };
