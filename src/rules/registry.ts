import { asyncState } from "./async-state.js";
import { flagProps } from "./flag-props.js";
import { looseTag } from "./loose-tag.js";
import { modeState } from "./mode-state.js";
import { namedStates } from "./named-states.js";
import { optionalProps } from "./optional-props.js";
import type { Rule } from "./rule.js";
import { stateObject } from "./state-object.js";

/**
 * Where two clusters collide, the earlier rule's goes first: a parent's state before the props that it feeds,
 * a ladder before one of its flags taken as a tag, and a tag that exists before a new one.
 */
export const RULES: readonly Rule[] = [
  stateObject,
  asyncState,
  modeState,
  flagProps,
  looseTag,
  optionalProps,
  namedStates,
];
