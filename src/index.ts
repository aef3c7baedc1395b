export type { BaselineEntry } from "./api/baseline.js";
export { check, type CheckOptions, type CheckResult } from "./api/check.js";
export { migrate, type MigrateOptions, type MigrateResult } from "./api/migrate.js";
export { scan, type ScanOptions } from "./api/scan.js";
export type { Finding, LeftAlone, Place, Reason, Result, RuleName, StateTable, Verdict } from "./base/result.js";
export type { Progress } from "./base/run.js";
export { UserError } from "./base/user-error.js";
