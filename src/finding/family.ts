import type { DeclaredStates, OwnerField } from "../base/declared-states.js";
import type { ChosenNames, Options } from "../base/options.js";
import type { RuleName } from "../base/rules.js";
import type { Edit } from "../edit/edits.js";
import type { SwitchableTag } from "../edit/exhaustive/switches.js";
import type { ts } from "../syntax/compiler.js";
import type { Workspace } from "../workspace/workspace.js";
import type { Diagnostic, ReasonKind } from "./diagnostic.js";
import type { Plan } from "./plan.js";

/** What every nominated cluster has, whichever planner takes it. */
export interface Nomination {
  rule: RuleName;
  owner: string;
  /** The owner's declaration. An ignore comment stands above its statement. */
  declaration: ts.Node;
  /** Where the finding is reported. */
  anchor: ts.Node;
  /** With the rule, file and owner, these make the finding's id. */
  fields: readonly string[];
  /** Where the fields are declared, if another owner can have the same ones: the members of a type. */
  sharedMembers?: readonly ts.Node[];
  /** What the user has said its states are. Such a cluster is never left alone. */
  declared?: DeclaredStates;
}

/** A component, hook, function or type, by the name that a finding would give it. */
export interface Owner {
  name: string;
  file: ts.SourceFile;
}

/** What a family makes of a declaration. It is `met` where the code has that union already. */
export type Declared<Cluster extends Nomination = Nomination> =
  | { kind: "cluster"; cluster: Cluster }
  | { kind: "refused"; nomination: Nomination; reason: Diagnostic }
  | { kind: "met" };

export type DeclareContext = Pick<PlanContext, "workspace" | "options">;

export interface PlanContext {
  workspace: Workspace;
  options: Options;
  /** Named by `--only`, which overrides "not worth it". */
  requested: boolean;
  names: ChosenNames;
  /** The tags that earlier rounds have given this owner. */
  earlierTags?: readonly string[];
}

export interface Rewrite {
  edits: readonly Edit[];
  /** New top-level names. Two findings that declare the same one are applied in different rounds. */
  declares: readonly { path: string; name: string }[];
  /** The tags whose chains `--exhaustive` turns into switches. */
  tags?: readonly SwitchableTag[];
}

interface RuleContext {
  workspace: Workspace;
  /** What `--only Owner#field` asks for. */
  requests: readonly { owner: string; field: string }[];
}

/** A rule only nominates. Whether a cluster is a finding, and what becomes of it, is for its family's planner. */
export interface Rule<Cluster extends Nomination = Nomination> {
  name: RuleName;
  /** A cheap test that spares parsing a file that can hold no cluster. It never says no wrongly. */
  mayMatch(text: string, context: RuleContext): boolean;
  nominate(file: ts.SourceFile, context: RuleContext): Cluster[];
}

/** One engine. The pipeline hands each cluster and each design back to the family that made it, and looks into neither. */
export interface Family<Cluster extends Nomination = Nomination, Design = unknown> {
  rules: readonly Rule<Cluster>[];
  reasons: Readonly<Record<string, ReasonKind>>;
  /** Throws a `UserError` for an option of this family's that does not fit the workspace, before anything is planned. */
  assertOptions?(context: DeclareContext): void;
  /** In source order. None where the file has no such owner, or the owner has nothing of this family's. */
  fieldsOf(owner: Owner, workspace: Workspace): readonly OwnerField[];
  /** Takes the place of the rules. `undefined` where these states are another family's to plan. */
  declare(owner: Owner, states: DeclaredStates, context: DeclareContext): Declared<Cluster> | undefined;
  /** Makes every decision, and no edit. */
  plan(cluster: Cluster, context: PlanContext): Plan<Design>;
  /** Makes every edit, and no decision. */
  rewrite(design: Design, context: PlanContext): Rewrite;
}
