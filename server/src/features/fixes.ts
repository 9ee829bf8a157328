import { closedSet, constantAt, removalSafety, storesOf } from '../analyses';
import type { Safety, Span } from '../graph/flow-graph';
import type { Removability } from '../graph/source-facts';
import type { Removal, TextEdit, Translation } from '../languages/language';
import { isMember, nameOf } from '../project/keys';
import type { Unread } from '../project/summary';
import { type RuleLevels, type RuleName, ruleNamed } from '../rules';
import { groupBy } from '../base/collections';
import type { Work } from '../base/work';
import type { Snapshot } from '../workspace/session';
import { type Finding, findingsIn, findingsInOutside } from './findings';
import { fileOf, occurrencesAt, proceduresAt } from './locations';
import { shifted, touches } from './text';

export interface Fix {
  readonly title: string;
  readonly kind: 'remove' | 'replace' | 'suppress';
  readonly safety: Safety;
  readonly finding?: Finding;
  readonly edits: readonly TextEdit[];
}

/** An offer to remove a member or a global from all files. `fixProject` works out the edits. */
export interface RemovalEverywhere {
  readonly title: string;
  /** The file's own. */
  readonly key: string;
  readonly safety: Safety;
  readonly finding: Finding;
}

/** A selection may cover a whole file, and nobody reads a longer menu. */
export const MOST_FIXES_OF_A_KIND = 20;

/** The fixes for what a cursor or a selection touches. Removals come first, the nearest to the span's start first. */
export function* fixesAt(snapshot: Snapshot, path: string, span: Span, levels: RuleLevels = {}): Work<Fix[]> {
  const findings = findingsAt(snapshot, path, span, levels);
  const fixes: Fix[] = [];
  for (const finding of findings.filter(isRemoval).slice(0, MOST_FIXES_OF_A_KIND)) {
    const safety = yield* safetyOf(snapshot, finding);
    const removal = safety && (yield* removalOfFinding(snapshot, finding, safety));
    if (safety && removal)
      fixes.push({ title: titleOf(finding, removal, safety), kind: 'remove', safety, finding, edits: removal.edits });
  }
  return [...fixes, ...replacementsAt(snapshot, path, span, findings).slice(0, MOST_FIXES_OF_A_KIND)];
}

/** For the members and globals whose findings a span touches, or those of their stores. */
export function removalsEverywhereAt(snapshot: Snapshot, path: string, span: Span, levels: RuleLevels): RemovalEverywhere[] {
  const { outside } = fileOf(snapshot.translation, path);
  if (!outside) return [];
  const onDeclarations = removalsOfUnreadAt(
    findingsInOutside(outside, snapshot.suppressions.get(path), levels),
    span,
    snapshot.translation,
  );
  const onStores = findingsAt(snapshot, path, span, levels).flatMap((finding) => {
    const key = finding.site && snapshot.translation.sourceFactsOf(finding.site.procedure).unneeded?.get(finding.site.site);
    return key === undefined ? [] : removalEverywhere(key, 'safe', finding);
  });
  const byKey = groupBy([...onDeclarations, ...onStores], ({ key }) => key);
  return [...byKey.values()].slice(0, MOST_FIXES_OF_A_KIND).map(([first]) => first);
}

export function removalsOfUnreadAt(findings: readonly Finding[], span: Span, translation?: Translation): RemovalEverywhere[] {
  return findings.flatMap((finding) => {
    const { unread } = finding;
    const safety = unread && touches(finding.span, span) && safetyOfUnread(unread, translation);
    return safety ? removalEverywhere(unread.key, safety, finding) : [];
  });
}

function removalEverywhere(key: string, safety: Safety, finding: Finding): RemovalEverywhere {
  const reason = finding.unread?.isOpen ? 'code outside the project may read it' : riskOf(finding);
  const risk = safety === 'unsafe' ? ` (${reason})` : '';
  return {
    title: `Remove the ${isMember(key) ? 'member' : 'global'} '${nameOf(key)}' and all its stores${risk}`,
    key,
    safety,
    finding,
  };
}

/** It goes with all its stores or not at all. Only those in the files of the translation can be looked at. */
function safetyOfUnread({ isRemovable, assumption, isOpen, stores }: Unread, translation?: Translation): Safety | undefined {
  if (!isRemovable || assumption) return undefined;
  const removals = translation ? stores.flatMap((store) => removabilitiesAt(translation, store)) : [];
  if (removals.includes('impossible')) return undefined;
  return isOpen || removals.includes('unsafe') ? 'unsafe' : 'safe';
}

function removabilitiesAt(translation: Translation, store: Unread['stores'][number]): Removability[] {
  const file = translation.files.find(({ source }) => source.path === store.path);
  return (file ? proceduresAt(file, store) : []).flatMap(({ procedure, offset }) =>
    procedure.sites.flatMap(({ kind, span }, site) =>
      kind === 'assignment' && span.start + offset === store.start ? translation.removabilityOf(procedure, site) : [],
    ),
  );
}

/** The findings in procedures that a span touches, the nearest to its start first. */
export function findingsAt(snapshot: Snapshot, path: string, span: Span, levels: RuleLevels): Finding[] {
  return proceduresAt(fileOf(snapshot.translation, path), span)
    .flatMap((placed) => findingsIn(snapshot, path, placed, levels))
    .filter((finding) => touches(finding.span, span))
    .sort((a, b) => Math.abs(a.span.start - span.start) - Math.abs(b.span.start - span.start));
}

/** How safe the removal of what a finding reports is, if it can be removed. */
export function* safetyOf(snapshot: Snapshot, { rule, site, branch, unread }: Finding): Work<Safety | undefined> {
  const { solution } = snapshot;
  if (unread) return safetyOfUnread(unread, snapshot.translation);
  if (site && isRemovedAlone(rule))
    return solution.source.removabilityOf(site.procedure, site.site) === 'impossible' ? undefined : 'unsafe';
  if (ruleNamed(rule).fix?.kind !== 'remove' || !site) return undefined;
  let worst: Safety = 'safe';
  for (const each of branch?.leftovers ?? [site.site]) {
    const stores = storesOf(solution, site.procedure, each);
    const safety = stores && (yield* removalSafety(solution, stores));
    if (!safety) return undefined;
    if (safety === 'unsafe') worst = safety;
  }
  return worst;
}

const isRemovedAlone = (rule: RuleName): boolean => ruleNamed(rule).fix?.kind === 'remove alone';
const isRemoval = ({ rule }: Finding): boolean => ruleNamed(rule).fix?.kind === 'remove' || isRemovedAlone(rule);

/** The edits of one finding's fix, which has that safety. */
export function* removalOfFinding(snapshot: Snapshot, finding: Finding, safety: Safety): Work<Removal | undefined> {
  const { rule, site } = finding;
  return site && isRemovedAlone(rule) ? snapshot.translation.remove([site]) : yield* removalOf(snapshot, [finding], safety);
}

export type Removable = Pick<Finding, 'site' | 'branch'>;

/** The edits that remove useless assignments, each of which has a fix of that safety, with all that has to go with them. */
export function* removalOf(
  { solution, translation }: Snapshot,
  findings: readonly Removable[],
  safety: Safety,
): Work<Removal | undefined> {
  const roots = findings.flatMap(({ site, branch }) =>
    site ? (branch?.leftovers ?? [site.site]).flatMap((each) => storesOf(solution, site.procedure, each) ?? []) : [],
  );
  const own = findings.flatMap(({ site, branch }) => (site && branch?.ownStores.map((each) => ({ ...site, site: each }))) ?? []);
  const removal = translation.remove([...(yield* closedSet(solution, roots, safety)), ...own]);
  if (removal && !findings.every((finding) => isCarriedOut(finding, removal, translation))) return undefined;
  return removal?.edits.some(({ path }) => fileOf(translation, path).source.isLeftOut) ? undefined : removal;
}

/** A branch that stayed would miss the stores that only it needs. */
function isCarriedOut({ site, branch }: Removable, { edits }: Removal, { files }: Translation): boolean {
  if (!branch?.ownStores.length) return true;
  return files.some(({ source, procedures }) => {
    const keyword = (procedures.find(({ procedure }) => procedure === site?.procedure)?.offset ?? Infinity) + branch.head.start;
    return edits.some(({ path, start, end }) => path === source.path && start <= keyword && keyword < end);
  });
}

/** Why the removal of what a finding reports is unsafe, as words that follow "This". */
export const riskOf = ({ suspect, isIdiom }: Pick<Finding, 'suspect' | 'isIdiom'>): string =>
  suspect ? 'may hide a bug' : isIdiom ? 'may undo an idiom' : 'may go against the intent, or add a compiler warning';

function titleOf(finding: Finding, { count }: Removal, safety: Safety): string {
  const { rule, variable, branch } = finding;
  if (isRemovedAlone(rule)) return `Remove this assignment to '${variable}' (relies on the earlier value)`;
  const stores = count > 1 ? `${count} assignments, this one to '${variable}' among them` : `1 assignment to '${variable}'`;
  const what = branch ? `this '${branch.keyword}' with its assignments` : stores;
  return `Remove ${what}${safety === 'unsafe' ? ` (${riskOf(finding)})` : ''}`;
}

function replacementsAt({ solution, translation }: Snapshot, path: string, span: Span, findings: readonly Finding[]): Fix[] {
  return occurrencesAt(fileOf(translation, path), span).flatMap(({ procedure, offset, occurrence, index }): Fix[] => {
    const value = translation.sourceFactsOf(procedure).occurrences[index].acceptsLiteral
      ? constantAt(solution, procedure, occurrence)
      : undefined;
    const text = value === undefined ? undefined : translation.literalFor(procedure, index, value);
    if (text === undefined) return [];
    const at = shifted(occurrence.span, offset);
    const finding = findings.find(({ rule, span: { start } }) => ruleNamed(rule).fix?.kind === 'replace' && start === at.start);
    const title = `Replace '${occurrence.name}' by its constant value ${value}`;
    return [{ title, kind: 'replace', safety: finding?.suspect ? 'unsafe' : 'safe', finding, edits: [{ path, ...at, text }] }];
  });
}
