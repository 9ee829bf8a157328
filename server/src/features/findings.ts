import { memoize } from '../base/memo';
import { routinesOf } from '../analyses/control/routine';
import { mayBeImprecise } from '../analyses/refinement';
import { deadnessOf } from '../analyses/verdicts';
import type { Procedure } from '../graph/flow-graph';
import type { PlacedProcedure } from '../languages/language';
import { partitionPoint } from '../base/collections';
import type { Snapshot } from '../workspace/session';
import type { Suppressions } from '../workspace/suppression/suppressions';
import type { Check, Finding } from './checks/check';
import { constantReads, uninitializedReads } from './checks/reads';
import { unreachableCode } from './checks/unreachable-code';
import { uselessAssignments } from './checks/useless-assignments';
import { fileOf } from './places';
import { misspeltRules } from './suppression/misspelt';
import { unusedSuppressions } from './suppression/unused';
import { shifted } from './text';

export type { Finding };

const CHECKS: readonly Check[] = [uselessAssignments, unreachableCode, constantReads, uninitializedReads];

/** All findings in a file, in source order. */
export const findingsOf = (snapshot: Snapshot, path: string): Finding[] => findingsNear(snapshot, path, 0, Infinity).findings;

/** At most `limit` findings, round an offset, in source order. Errors come before all others. */
export function findingsNear(
  snapshot: Snapshot,
  path: string,
  offset: number,
  limit: number,
): { findings: Finding[]; total: number } {
  const file = fileOf(snapshot.translation, path);
  const suppressions = snapshot.suppressions.get(path);
  const problems = unsuppressed(file.problems, 0, suppressions);
  const unused = unusedSuppressions(snapshot, file, (procedure) => relativeFindings(procedure, snapshot));
  const onComments = [...misspeltRules(suppressions), ...unused];
  const { procedures } = file;
  const lists = procedures.map((placed) =>
    unsuppressed(relativeFindings(placed.procedure, snapshot), placed.offset, suppressions),
  );
  let count = 0;
  let before = 0;
  lists.forEach((list, index) => {
    count += list.length;
    const at = offset - procedures[index].offset;
    if (at > 0) before += partitionPoint(list.length, (i) => list[i].span.start < at);
  });

  const findings: Finding[] = problems.slice(0, limit);
  const room = Math.min(count, limit - findings.length);
  let skip = Math.max(0, Math.min(before - (room >> 1), count - room));
  let left = room;
  for (let index = 0; left > 0; index++) {
    const list = lists[index];
    for (let i = skip; i < list.length && left > 0; i++, left--) findings.push(place(list[i], procedures[index].offset));
    skip = Math.max(0, skip - list.length);
  }
  const all = findings.concat(onComments.slice(0, limit - findings.length));
  return { findings: all.sort(bySource), total: count + problems.length + onComments.length };
}

export const findingsIn = (snapshot: Snapshot, path: string, { procedure, offset }: PlacedProcedure): Finding[] =>
  unsuppressed(relativeFindings(procedure, snapshot), offset, snapshot.suppressions.get(path)).map((finding) =>
    place(finding, offset),
  );

/** Whether no faint assignment can have been missed. */
export const isExact = ({ translation, solution }: Snapshot): boolean => translation.exact && !mayBeImprecise(solution);

const relativeFindings = memoize(
  (procedure: Procedure, snapshot: Snapshot): readonly Finding[] =>
    CHECKS.flatMap((check) => check(snapshot, procedure)).sort(bySource),
  { dependsOn: factsAbout, storeOnKey: true },
);

function factsAbout(procedure: Procedure, { solution }: Snapshot): unknown[] {
  const { indexOf, needs, constants, uninitialized } = solution;
  const facts: unknown[] = [];
  for (const { key } of routinesOf(procedure)) {
    const routine = indexOf.get(key);
    // A global that comes to life is live throughout most of the program, but that seldom changes a verdict.
    if (routine !== undefined)
      facts.push(deadnessOf(solution, routine), needs[routine], constants[routine], uninitialized[routine]);
  }
  return facts;
}

function unsuppressed(findings: readonly Finding[], offset: number, suppressions?: Suppressions): readonly Finding[] {
  return suppressions ? findings.filter(({ rule, span }) => !suppressions.hides(rule, offset + span.start)) : findings;
}

function place({ rule, message, span, variable, related, site }: Finding, offset: number): Finding {
  const placed = related?.map((other) => ({ message: other.message, span: shifted(other.span, offset) }));
  return { rule, message, span: shifted(span, offset), variable, related: placed, site };
}

const bySource = (a: Finding, b: Finding): number => a.span.start - b.span.start;
