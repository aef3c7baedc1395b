import type { Options } from "../../../src/base/options.js";
import { hashed } from "../oracle/random.js";
import { REACT_VERSIONS, type ReactVersion } from "../oracle/react.js";
import type { Platform } from "../oracle/session.js";

/** What the programs of one project have in common. */
export interface Setup {
  /** The lowest React that the project names. */
  react: ReactVersion;
  options: Partial<Options>;
  /** Whether the project has a generic union, for `--shared-type`. */
  sharesType?: boolean;
  prettier: boolean;
  strict: boolean;
}

export const PLAIN_SETUP: Setup = { react: 19, options: {}, prettier: false, strict: true };

const OPTION_SETS: Partial<Options>[] = [
  {},
  { exhaustive: true },
  {},
  { style: "nested", tagCase: "upper" },
  { keepOld: true },
  { style: "presence", namedVariants: true },
  { discriminant: "phase", tagCase: "kebab" },
];

/** Batches take the Reacts and the option sets in turn. */
export function setupOf(seed: number, batch: number): Setup {
  const turn = batch + Math.floor(hashed(seed) * 21);
  return {
    react: REACT_VERSIONS[turn % REACT_VERSIONS.length] ?? 19,
    options: OPTION_SETS[turn % OPTION_SETS.length] ?? {},
    sharesType: turn % 4 === 2,
    prettier: turn % 5 === 4,
    strict: turn % 11 !== 10,
  };
}

/** Mostly the React that the project names, and also the newest, which it may move to. */
export function platformsOf({ react }: Setup): Platform[] {
  return [
    { react, strictMode: false },
    { react, strictMode: true },
    { react, strictMode: false },
    { react: 19, strictMode: true },
  ];
}
