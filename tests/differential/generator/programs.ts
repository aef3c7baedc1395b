import fc from "fast-check";
import type { Sources } from "../oracle/modules.js";
import { Choices, type Recipe } from "./choices.js";
import { DISGUISES } from "./disguises.js";
import { optionsProgram, resultTypeProgram } from "./flag-fields.js";
import { plainTypeProgram } from "./plain-type.js";
import { ladder } from "./props/ladder.js";
import { exclusiveOptionals, looseTag, pairedOptionals } from "./props/optionals.js";
import { propsProgram } from "./props/program.js";
import { stateProgram } from "./state/program.js";
import { statusCellProgram } from "./state/status-cell.js";
import { reduxProgram } from "./stores/redux.js";
import { zustandProgram } from "./stores/zustand.js";

/** A new kind of program is one line here. */
const FAMILIES = {
  async: { weight: 50, write: (c: Choices) => stateProgram(c, "async") },
  mode: { weight: 10, write: (c: Choices) => stateProgram(c, "mode") },
  status: { weight: 4, write: statusCellProgram },
  ladder: { weight: 28, write: (c: Choices) => propsProgram(c, ladder(c)) },
  exclusive: { weight: 4, write: (c: Choices) => propsProgram(c, exclusiveOptionals(c)) },
  paired: { weight: 3, write: (c: Choices) => propsProgram(c, pairedOptionals(c)) },
  tag: { weight: 5, write: (c: Choices) => propsProgram(c, looseTag(c)) },
  type: { weight: 3, write: plainTypeProgram },
  result: { weight: 4, write: resultTypeProgram },
  options: { weight: 4, write: optionsProgram },
  zustand: { weight: 6, write: zustandProgram },
  redux: { weight: 4, write: reduxProgram },
};

export type Family = keyof typeof FAMILIES;

export const FAMILY_NAMES = Object.keys(FAMILIES) as Family[];

export interface Program {
  family: Family;
  recipe: Recipe;
  sources: Sources;
}

function written(family: Family, c: Choices): Program {
  const disguises = Object.entries(DISGUISES).filter(([name]) => c.chance(name, 0.2));
  const sources = disguises.reduce((plain, [, disguise]) => disguise(plain), FAMILIES[family].write(c));
  return { family, sources, recipe: c.made };
}

const ROLLS = 2 ** 30;

export function programs(families: readonly Family[]): fc.Arbitrary<Program> {
  const family = fc.oneof(...families.map((name) => ({ weight: FAMILIES[name].weight, arbitrary: fc.constant(name) })));
  const roll = fc.noBias(fc.nat(ROLLS - 1));
  return fc.noBias(fc.tuple(family, fc.gen())).map(([name, draw]) =>
    written(
      name,
      Choices.random(() => draw(() => roll) / ROLLS),
    ),
  );
}

/** The program with the named choices put back to their plainest. */
export function plainer({ family, recipe }: Program, names: readonly string[]): Program {
  return written(family, Choices.following(new Map([...recipe].filter(([name]) => !names.includes(name)))));
}

/** The program with one choice a step nearer to its plainest. */
export function lowered({ family, recipe }: Program, name: string): Program {
  return written(family, Choices.following(new Map(recipe).set(name, (recipe.get(name) ?? 1) - 1)));
}
