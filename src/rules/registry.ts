import { flagProps } from "./flag-props.js";
import { looseTag } from "./loose-tag.js";
import { namedStates } from "./named-states.js";
import { optionalProps } from "./optional-props.js";
import type { Rule } from "./rule.js";

/** Where two clusters collide, the earlier rule's goes first: a parent's state before the props that it feeds. */
export const RULES: readonly Rule[] = [flagProps, optionalProps, looseTag, namedStates];
