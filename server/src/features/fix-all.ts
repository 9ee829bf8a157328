import { removalSafety, storesOf } from '../analyses';
import type { Safety } from '../graph/flow-graph';
import type { Removal, SiteReference, Source, TextEdit, TranslateOptions } from '../languages/language';
import { NOTHING_KNOWN } from '../project/summary';
import { type RuleLevels, ruleNamed } from '../rules';
import type { Work } from '../base/work';
import { type ExactTierSettings, refined, type Session, type Snapshot } from '../workspace/session';
import { type Finding, findingsOf } from './findings';
import { type Removable, removalOf, safetyOf } from './fixes';
import { applyEdits, composeEdits, type Edit } from './text';

export interface FixedProgram {
  readonly sources: Source[];
  /** Against the original texts. */
  readonly edits: TextEdit[];
  readonly removed: number;
  /** Why nothing was changed, although there was something to remove. */
  readonly refusal?: string;
}

export interface FixOptions extends TranslateOptions {
  readonly unsafe: boolean;
  /** Without it, what only the exact tier finds stays. */
  readonly exactTier?: ExactTierSettings;
  /** One for each source. The findings of a rule that is turned off are not fixed. */
  readonly levels?: readonly RuleLevels[];
  /** What `Source.outside` does not need goes altogether, its placeholders too: beside the rest, or alone with what feeds it. */
  readonly unneeded?: 'too' | 'only';
}

/** Whether `fixAll` removes what a finding reports, given a fix that is safe enough. */
export function isFixedAutomatically({ rule }: Finding): boolean {
  const { fix } = ruleNamed(rule);
  return fix?.kind === 'remove' && fix.isAutomatic;
}

/** Applies every automatic fix, again and again, since one removal can expose the next. */
export function* fixAll(session: Session, original: readonly Source[], options: FixOptions): Work<FixedProgram> {
  let sources = [...original];
  let edits = original.map((): Edit[] => []);
  let removed = 0;
  const cautious = { wholeProgram: options.wholeProgram, skipsAssumptions: true };
  const spared = options.unneeded === 'only' ? yield* uselessWithoutProject(session, sources[0]) : undefined;
  let snapshot = yield* session.analyse(sources, cautious);
  const faults = faultsOf(snapshot);
  const kept = keptCountOf(snapshot);
  const refusal = (reason: string): FixedProgram => ({ sources: [...original], edits: [], removed: 0, refusal: reason });
  do {
    if (options.exactTier) snapshot = yield* refined(snapshot, options.exactTier);
    const removal = yield* removeWhatCanGo(snapshot, options, spared);
    const changes = sources.map(({ path }) => removal?.edits.filter((edit) => edit.path === path) ?? []);
    const changed = sources.map((source, i) => ({ ...source, text: applyEdits(source.text, changes[i]) }));
    if (!removal || changed.every(({ text }, i) => text === sources[i].text)) break;
    sources = changed;
    edits = edits.map((earlier, i) => composeEdits(original[i].text, earlier, changes[i]));
    removed += removal.count;
    snapshot = yield* session.analyse(sources, cautious);
    if (faultsOf(snapshot) > faults) return refusal('the result would have a new syntax error');
    if (keptCountOf(snapshot) < kept) return refusal('a suppression comment would lose its assignment');
  } while (!spared);
  return { sources, edits: edits.flatMap((list, i) => list.map((edit) => ({ ...edit, path: original[i].path }))), removed };
}

/** Where the findings start that have nothing to do with the project. */
function* uselessWithoutProject(session: Session, source: Source): Work<Set<number>> {
  const snapshot = yield* session.analyse([{ ...source, outside: NOTHING_KNOWN }], {
    wholeProgram: false,
    skipsAssumptions: true,
  });
  return new Set(findingsOf(snapshot, source.path).map(({ span }) => span.start));
}

function* removeWhatCanGo(
  snapshot: Snapshot,
  { unsafe, levels, unneeded }: FixOptions,
  spared: ReadonlySet<number> | undefined,
): Work<Removal | undefined> {
  const isUnneeded = ({ site }: Finding): boolean =>
    unneeded !== undefined &&
    site !== undefined &&
    snapshot.translation.sourceFactsOf(site.procedure).unneeded?.has(site.site) === true;
  const allowed = unsafe ? 'unsafe' : 'safe';
  const removable: Removable[] = [];
  for (const [index, { source }] of snapshot.translation.files.entries()) {
    for (const finding of findingsOf(snapshot, source.path, levels?.[index])) {
      if (!isUnneeded(finding) && (!isFixedAutomatically(finding) || spared?.has(finding.span.start))) continue;
      const safety = yield* safetyOf(snapshot, finding);
      if (safety === 'safe' || safety === allowed) removable.push(finding);
    }
  }
  for (const site of unneeded ? unneededPassesIn(snapshot) : []) {
    const stores = storesOf(snapshot.solution, site.procedure, site.site);
    const safety = stores && (yield* removalSafety(snapshot.solution, stores));
    if (safety === 'safe' || safety === allowed) removable.push({ site });
  }
  return yield* removeMost(snapshot, removable, allowed);
}

/** The arguments and results that read what the project does not need. They are no findings, and no store in the file may lead to them. */
const unneededPassesIn = ({ translation }: Snapshot): SiteReference[] =>
  translation.program.procedures.flatMap((procedure) =>
    [...(translation.sourceFactsOf(procedure).unneeded?.keys() ?? [])]
      .filter((site) => ['argument', 'result'].includes(procedure.sites[site].kind))
      .map((site) => ({ procedure, site })),
  );

/** A language may refuse a whole set because of one member. This halves the set until it finds a part that can go. */
function* removeMost(snapshot: Snapshot, findings: readonly Removable[], safety: Safety): Work<Removal | undefined> {
  if (findings.length === 0) return undefined;
  const all = yield* removalOf(snapshot, findings, safety);
  if (all || findings.length === 1) return all;
  const half = findings.length >> 1;
  return (
    (yield* removeMost(snapshot, findings.slice(0, half), safety)) ?? (yield* removeMost(snapshot, findings.slice(half), safety))
  );
}

const keptCountOf = ({ translation, suppressions }: Snapshot): number =>
  suppressions.size === 0
    ? 0
    : translation.program.procedures.flatMap((procedure) =>
        translation.sourceFactsOf(procedure).sites.filter(({ isKept }) => isKept),
      ).length;

const faultsOf = ({ translation }: Snapshot): number =>
  translation.files.reduce((sum, { problems, skipped }) => sum + problems.length + skipped.length, 0);
