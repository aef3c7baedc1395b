import { flagProps } from "../families/props/rules/flag-props.js";
import { optionalProps } from "../families/props/rules/optional-props.js";
import { asyncState } from "../families/state/rules/async-state.js";
import { modeState } from "../families/state/rules/mode-state.js";
import { stateObject } from "../families/state/rules/state-object.js";
import { looseTag } from "../families/types/rules/loose-tag.js";
import { namedStates } from "../families/types/rules/named-states.js";
import type { Rule } from "../finding/rule.js";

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
