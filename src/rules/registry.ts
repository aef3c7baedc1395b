import { asyncState } from "./async-state.js";
import { flagProps } from "./flag-props.js";
import { looseTag } from "./loose-tag.js";
import { namedStates } from "./named-states.js";
import { modeState } from "./mode-state.js";
import { optionalProps } from "./optional-props.js";
import type { Rule } from "./rule.js";
import { stateObject } from "./state-object.js";

/** Where two clusters collide, the earlier rule's goes first: a parent's state before the props that it feeds. */
export const RULES: readonly Rule[] = [looseTag, stateObject, asyncState, modeState, flagProps, optionalProps, namedStates];
