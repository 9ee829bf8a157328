// How many of a file's stores are tracked: a finding would be given for them, were they useless.

import { groupBy } from '../base/collections';
import type { Procedure } from '../graph/flow-graph';
import type { SourceQueries } from '../graph/source-facts';
import type { Snapshot } from '../workspace/session';

export interface StoreCounts {
  readonly total: number;
  readonly tracked: number;
  /** Those of the tracked ones whose finding would assume something. */
  readonly assumed: number;
  /** The rest, by words that follow their number. */
  readonly untracked: Readonly<Record<string, number>>;
  /** The key and the reason of each of the rest that the project may decide about. */
  readonly shared?: readonly (readonly [string, string])[];
}

const REASONS = {
  unanalysed: 'in text that is not analysed',
  initializer: 'that initialise an array, or a static local, thread-local or volatile variable',
  macro: "followed, but never reported: a macro's own business, or text that configurations read differently",
  update: 'followed, but never reported: an update whose value is used, as in a[i++]',
};

/** `file` is an index into the snapshot's files. */
export function storeCountsOf({ translation, assuming }: Snapshot, file: number): StoreCounts {
  const { procedures, countUnanalysedStores } = translation.files[file];
  const stores = procedures.flatMap(({ procedure, offset }, index) =>
    procedure.sites.flatMap(({ kind, name, span }, site) => {
      if (kind === 'argument' || kind === 'result') return [];
      const cautious = whyUntracked(translation, procedure, site);
      const other = assuming?.translation;
      const reason = cautious && other ? whyUntracked(other, other.files[file].procedures[index].procedure, site) : cautious;
      const { sites, shared } = translation.sourceFactsOf(procedure);
      const key = sites[site].isInMacro || sites[site].isInseparable ? undefined : shared?.get(site);
      return { key, text: `${offset + span.start} ${offset + span.end} ${name}`, reason, isAssumed: reason !== cautious };
    }),
  );
  const unanalysed = countUnanalysedStores?.() ?? 0;
  const untracked: Record<string, number> = unanalysed > 0 ? { [REASONS.unanalysed]: unanalysed } : {};
  const counts = { total: unanalysed, tracked: 0, assumed: 0, untracked, shared: [] as [string, string][] };
  // A macro's own variable has a site in each configuration that declares it.
  for (const copies of groupBy(stores, ({ text }) => text).values()) {
    const reason = copies.find((copy) => copy.reason)?.reason;
    counts.total++;
    const [{ key }] = copies;
    if (reason && key !== undefined) counts.shared.push([key, reason]);
    if (reason) untracked[reason] = (untracked[reason] ?? 0) + 1;
    else counts.tracked++;
    if (!reason && copies.some(({ isAssumed }) => isAssumed)) counts.assumed++;
  }
  return counts;
}

/** A store to a member or a global is tracked where the project `decides` whether that is needed. */
export function withProject({ shared = [], ...counts }: StoreCounts, decides: (key: string) => boolean): StoreCounts {
  const decided = shared.filter(([key]) => decides(key));
  const untracked = { ...counts.untracked };
  for (const [, reason] of decided) if (--untracked[reason] === 0) delete untracked[reason];
  return { ...counts, tracked: counts.tracked + decided.length, untracked };
}

function whyUntracked(source: SourceQueries, procedure: Procedure, site: number): string | undefined {
  const { sites, untracked } = source.sourceFactsOf(procedure);
  const { isInMacro, isInseparable } = sites[site];
  if (isInseparable && procedure.sites[site].kind === 'initializer') return REASONS.initializer;
  return untracked?.get(site) ?? (isInMacro ? REASONS.macro : isInseparable ? REASONS.update : undefined);
}
