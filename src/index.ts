export type { BaselineEntry } from "./api/baseline.js";
export { check, type CheckOptions, type CheckResult } from "./api/check.js";
export { migrate, type MigrateOptions, type MigrateResult } from "./api/migrate.js";
export { scan, type ScanOptions } from "./api/scan.js";
export type { Finding, LeftAlone, Place, Reason, Result, RuleName, StateTable, Verdict } from "./result.js";
export type { Progress } from "./run.js";
export { UserError } from "./user-error.js";
