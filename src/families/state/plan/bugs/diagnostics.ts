import type { Diagnostic } from "../../../../finding/diagnostic.js";
import { ts } from "../../../../syntax/compiler.js";
import { lineOf } from "../../../../syntax/nodes.js";
import { routineOf } from "../../lower/context.js";
import { wordsAlong } from "../../machine/explore.js";
import { type Field, indicesOf, isBusy, isFailure } from "../../machine/rows.js";
import { truthOf } from "../../machine/values.js";
import { nameOf } from "../../machine/variants.js";
import { stateDiagnostic } from "../reasons.js";
import { sentence } from "../renders.js";
import { nodeOf } from "../write-events.js";
import type { Write } from "../../read/writes.js";
import type { Sighting } from "./search.js";

/** A bug that no union mends: what the user does, what they then see, and the line to add. */
export function unmendedBug({ bug, move, isUncaught, phase, lowered, uses: { code } }: Sighting): Diagnostic {
  const { fields } = code;
  const writesOf = (test: (field: Field) => boolean, truth: boolean): Write[] =>
    [...code.writes.values()].filter(
      (write) =>
        write !== code.initial &&
        write.arms
          .flat()
          .some(
            ({ field, value }) =>
              indicesOf(fields, test).includes(field) && value.kind === "value" && truthOf(value.value) === truth,
          ),
    );
  const [flag, error] = [isBusy, isFailure].map((test) => nameOf(fields, indicesOf(fields, test)[0] ?? 0));
  const lastRoutines = move.passed
    .flatMap(({ site }) => nodeOf(lowered.sites[site]) ?? [])
    .map((node) => routineOf(node, code));
  const place = (
    writesOf(isBusy, true).find(({ node }) => lastRoutines.includes(routineOf(node, code))) ??
    writesOf(isBusy, true)[0] ??
    writesOf(isBusy, false)[0] ??
    [...code.writes.values()].find((write) => write !== code.initial) ??
    code.initial
  ).node;
  const line = (test: (field: Field) => boolean, otherwise: string): string => {
    const call = writesOf(test, false).find(({ node }) => ts.isCallExpression(node))?.node;
    return call ? `Add \`${call.getText()}\`` : otherwise;
  };
  const clearsError = `${line(isFailure, `Clear ${error}`)} where the attempt starts${fields.some(isBusy) ? `, in line ${lineOf(place)}` : ""}.`;
  const on = phase ? `"${phase.name}"` : "on";
  const turnOff = phase ? `Give ${flag} another value` : `Turn ${flag} off`;
  const endsIt = phase
    ? `${turnOff} ${isUncaught ? "in a `catch`" : "on that path"}.`
    : isUncaught
      ? `${turnOff} in a \`finally\`.`
      : `${line(isBusy, turnOff)} on that path, or move it into a \`finally\`.`;
  const [seen, hint] = {
    "sticky-error": [`${error} still shows`, clearsError],
    "error-while-busy": [`the last attempt's ${error} shows while ${flag} is ${on}`, clearsError],
    "stuck-loading": [`${flag} stays ${on} for good`, endsIt],
    "unguarded-finally": [
      `${flag} ${phase ? `stops being ${on}` : "goes off"} while the next request is under way`,
      `${turnOff} only where the request is still wanted.`,
    ],
  }[bug];
  const trace = wordsAlong(move.trace);
  return stateDiagnostic(bug, place, `${sentence(trace)}: ${seen}.`, { severity: "blocked", hint, trace });
}
