export { check, type CheckOptions } from "./api/check.js";
export { migrate, type MigrateOptions } from "./api/migrate.js";
export { scan, type ScanOptions } from "./api/scan.js";
export type {
  BaselineEntry,
  CheckResult,
  Finding,
  LeftAlone,
  MigrateResult,
  OwnerFields,
  Place,
  Obligation,
  Reason,
  Result,
  StateTable,
  Threshold,
  Verdict,
} from "./base/result.js";
export type { OwnerField } from "./base/declared-states.js";
export type { RuleName } from "./base/rules.js";
export type { Progress } from "./base/run.js";
export { UserError } from "./base/user-error.js";
