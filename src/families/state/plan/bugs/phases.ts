import { memoized } from "../../../../base/collections.js";
import { ANY, constant } from "../../lower/builder.js";
import { fieldsRead } from "../../machine/liveness.js";
import { literalIn, tagAmong, type TagValue } from "../../machine/rows.js";
import { literal } from "../../machine/values.js";
import { fieldOf, type Member } from "../../read/members.js";
import { meaningOfName } from "../../read/roles.js";
import { observationsAt, type ReadSite } from "../../read/state-reads.js";
import { type Assignment, fixed, type Write } from "../../read/writes.js";
import type { StoreUses } from "../model.js";
import type { Reader } from "./dismissals.js";

/** A status in one of its busy values, seen as a flag that is on for as long as it has that value. */
export interface Phase {
  value: TagValue;
  /** The flag, and the errors beside the status. */
  members: readonly Member[];
  read: Reader;
}

export function busyPhasesOf(members: readonly Member[], read: Reader): Phase[] {
  const tag = members.find((member) => member.role === "tag");
  if (!tag) return [];
  const flag: Member = { name: tag.name, role: "flag", meaning: "busy", initial: undefined, optional: false };
  const errors = members
    .filter(({ role, name }) => role === "error" || (role === "data" && meaningOfName(name) === "failed"))
    .map((member): Member => ({ ...member, role: "error" }));
  return tag.values
    .filter(({ name }) => meaningOfName(name) === "busy")
    .map((value) => ({
      value,
      members: [flag, ...errors],
      *read(wanted) {
        for (const uses of read([tag, ...wanted.filter((member) => member !== flag)]))
          yield withFlag(uses, flag, value);
      },
    }));
}

/** The status stays, since the code tests it. Whatever writes or reads it does the same to the flag. */
function withFlag(uses: StoreUses, flag: Member, phase: TagValue): StoreUses {
  const { code, sites, shownSites } = uses;
  const [tag, field] = [tagAmong(code.fields)?.field ?? 0, code.fields.length];
  const echoOf = ({ value }: Assignment): Assignment => ({
    ...fixed(field, literal(false)),
    value:
      value.kind === "value" && value.value.kind === "literal"
        ? constant(literal(literalIn(value.value) === phase.literal))
        : ANY,
  });
  const echoed = memoized((write: Write): Write => ({
    ...write,
    arms: write.arms.map((arm) => [...arm, ...arm.filter((each) => each.field === tag).map(echoOf)]),
  }));
  const withReads = (own: readonly ReadSite[]): ReadSite[] => [
    ...own,
    ...own
      .filter((site) => fieldsRead(observationsAt(site)).has(tag))
      .map(({ node, subject, guard }): ReadSite => ({ kind: "value", node, subject, guard, field })),
  ];
  return {
    ...uses,
    sites: withReads(sites),
    shownSites: shownSites && withReads(shownSites),
    code: {
      ...code,
      fields: [...code.fields, fieldOf(flag)],
      initial: echoed(code.initial),
      writes: new Map([...code.writes].map(([node, write]) => [node, echoed(write)])),
    },
  };
}
