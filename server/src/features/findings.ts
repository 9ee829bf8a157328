// The findings of a file: what the rules match and the front end reports, less what comments and settings hide.

import { mayBeImprecise, procedureNamed } from '../analyses';
import type { Procedure } from '../graph/flow-graph';
import type { PlacedProcedure, SiteReference, TranslatedFile } from '../languages/language';
import type { Outside } from '../project/summary';
import { levelOf, type RuleLevels, type RuleName } from '../rules';
import type { Level, Match } from '../rules/rule';
import {
  assumedMatchesInProcedure,
  inSourceOrder,
  matchesInComments,
  matchesInProcedure,
  matchesInProject,
  type RuleMatch,
} from '../rules/run';
import { partitionPoint } from '../base/collections';
import { memoize } from '../base/memo';
import type { Snapshot } from '../workspace/session';
import type { Suppressions } from '../workspace/suppression/suppressions';
import { fileOf } from './locations';
import { neverChanges } from './never-changes';
import { shifted } from './text';

/** Its spans are offsets in the file. */
export interface Finding extends Omit<Match, 'site' | 'tested'> {
  readonly rule: RuleName;
  readonly level: Level;
  /** Of a useless assignment, unless it `assumes` something. So no fix can touch one that does. */
  readonly site?: SiteReference;
}

/** All findings in a file, in source order. */
export function findingsOf(snapshot: Snapshot, path: string, levels: RuleLevels = {}): Finding[] {
  return findingsNear(snapshot, path, levels, 0, Infinity).findings;
}

/** At most `limit` findings, round an offset, in source order. The front end's problems are the last to be left out. */
export function findingsNear(
  snapshot: Snapshot,
  path: string,
  levels: RuleLevels,
  offset: number,
  limit: number,
): { findings: Finding[]; total: number } {
  const file = fileOf(snapshot.translation, path);
  const suppressions = snapshot.suppressions.get(path);
  const problems = shown(file.problems, 0, suppressions, levels);
  const onFile = [
    ...shown(commentMatches(snapshot, file), 0, undefined, levels),
    ...shown(file.outside ? matchesInProject(file.outside) : [], 0, suppressions, levels),
  ];
  const { procedures } = file;
  const lists = procedures.map((placed) => shown(matchesIn(snapshot, placed.procedure), placed.offset, suppressions, levels));
  let count = 0;
  let before = 0;
  lists.forEach((list, index) => {
    count += list.length;
    const at = offset - procedures[index].offset;
    if (at > 0) before += partitionPoint(list.length, (i) => list[i].span.start < at);
  });

  // Only the matches that are returned become findings, since a huge file has too many to convert after each edit.
  const findings = problems.slice(0, limit).map((match) => findingOf(snapshot, match, levels));
  const room = Math.min(count, limit - findings.length);
  let skip = Math.max(0, Math.min(before - (room >> 1), count - room));
  let left = room;
  for (let index = 0; left > 0; index++) {
    const list = lists[index];
    for (let i = skip; i < list.length && left > 0; i++, left--)
      findings.push(findingOf(snapshot, list[i], levels, procedures[index]));
    skip = Math.max(0, skip - list.length);
  }
  const all = findings.concat(onFile.slice(0, limit - findings.length).map((match) => findingOf(snapshot, match, levels)));
  return { findings: all.sort((a, b) => a.span.start - b.span.start), total: count + problems.length + onFile.length };
}

/** The findings in one procedure, in source order. */
export function findingsIn(snapshot: Snapshot, path: string, placed: PlacedProcedure, levels: RuleLevels = {}): Finding[] {
  const matches = shown(matchesIn(snapshot, placed.procedure), placed.offset, snapshot.suppressions.get(path), levels);
  return matches.map((match) => findingOf(snapshot, match, levels, placed));
}

/** The findings on members and globals, which need no analysis of the file. */
export function findingsInOutside(outside: Outside, suppressions: Suppressions | undefined, levels: RuleLevels): Finding[] {
  return shown(matchesInProject(outside), 0, suppressions, levels).map((match) => findingOf({}, match, levels));
}

/** Whether no faint assignment can have been missed. */
export const isExact = ({ translation, solution }: Snapshot): boolean => translation.exact && !mayBeImprecise(solution);

/** The message, with what it assumes, for an output that has no other place for that. */
export const fullMessageOf = ({ message, assumes }: Pick<Finding, 'message' | 'assumes'>): string =>
  assumes ? `${message} ${assumes}` : message;

function matchesIn({ language, solution, assuming }: Snapshot, procedure: Procedure): readonly RuleMatch[] {
  const sure = matchesInProcedure(procedure, solution, language);
  const variant = assuming && procedureNamed(assuming.solution, procedure.symbol);
  const assumed = variant ? assumedMatchesInProcedure(variant, assuming.solution, language) : [];
  return assumed.length === 0 ? sure : merged(sure, assumed);
}

const merged = memoize(
  (sure: readonly RuleMatch[], assumed: readonly RuleMatch[]): readonly RuleMatch[] => {
    const sites = new Set(sure.map(({ site }) => site));
    const others = assumed.filter(({ site }) => !sites.has(site)).map((match) => ({ ...match, isAssumed: true }));
    return [...sure, ...others].sort(inSourceOrder);
  },
  { dependsOn: (...[, assumed]) => [assumed] },
);

function commentMatches(snapshot: Snapshot, file: TranslatedFile): RuleMatch[] {
  const { language, translation, solution, needsWithoutSuppressions, assuming } = snapshot;
  const comments = snapshot.suppressions.get(file.source.path);
  if (!comments) return [];
  const context = { language, translation, solution, needsWithoutSuppressions, assuming, file, comments };
  return matchesInComments({ ...context, matchesIn: (procedure) => matchesIn(snapshot, procedure) });
}

/** The matches that no comment hides, and whose rules are not turned off. */
function shown(
  matches: readonly RuleMatch[],
  offset: number,
  suppressions: Suppressions | undefined,
  levels: RuleLevels,
): readonly RuleMatch[] {
  if (matches.length === 0 || (!suppressions && !Object.values(levels).includes('off'))) return matches;
  return matches.filter(({ rule, span }) => levelOf(rule, levels) && !suppressions?.hides(rule, offset + span.start));
}

/** The match's rule must not be turned off. `placed` is the procedure from whose start its spans count, if there is one. */
function findingOf(
  { assuming, translation }: Partial<Snapshot>,
  match: RuleMatch,
  levels: RuleLevels,
  placed?: PlacedProcedure,
): Finding {
  const { rule, span, variable, site, isAssumed, isIdiom, unread, assumes } = match;
  const offset = placed?.offset ?? 0;
  const { suspect, message, related } = (translation && placed && neverChanges(translation, placed.procedure, match)) ?? {
    ...match,
    related: match.related?.map((other) => ({ ...other, span: shifted(other.span, offset) })),
  };
  // A suspect is a warning whatever its rule's default is.
  const level = suspect && !levels[rule] ? 'warning' : (levelOf(rule, levels) as Level);
  const reference = placed && site !== undefined ? { procedure: placed.procedure, site } : undefined;
  return {
    rule,
    level: isIdiom && !suspect ? 'hint' : (isAssumed || assumes || unread?.isOpen) && level !== 'hint' ? 'information' : level,
    message,
    span: shifted(span, offset),
    variable,
    isIdiom,
    suspect,
    related,
    branch: match.branch,
    site: isAssumed ? undefined : reference,
    assumes: isAssumed && reference ? assuming?.assumptionsBehind(reference.procedure.symbol, reference.site) : assumes,
    unread,
  };
}
