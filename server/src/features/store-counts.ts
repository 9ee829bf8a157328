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
      return { text: `${offset + span.start} ${offset + span.end} ${name}`, reason, isAssumed: reason !== cautious };
    }),
  );
  const unanalysed = countUnanalysedStores?.() ?? 0;
  const untracked: Record<string, number> = unanalysed > 0 ? { [REASONS.unanalysed]: unanalysed } : {};
  const counts = { total: unanalysed, tracked: 0, assumed: 0, untracked };
  // A macro's own variable has a site in each configuration that declares it.
  for (const copies of groupBy(stores, ({ text }) => text).values()) {
    const reason = copies.find((copy) => copy.reason)?.reason;
    counts.total++;
    if (reason) untracked[reason] = (untracked[reason] ?? 0) + 1;
    else counts.tracked++;
    if (!reason && copies.some(({ isAssumed }) => isAssumed)) counts.assumed++;
  }
  return counts;
}

function whyUntracked(source: SourceQueries, procedure: Procedure, site: number): string | undefined {
  const { sites, untracked } = source.sourceFactsOf(procedure);
  const { isInMacro, isInseparable } = sites[site];
  if (isInseparable && procedure.sites[site].kind === 'initializer') return REASONS.initializer;
  return untracked?.get(site) ?? (isInMacro ? REASONS.macro : isInseparable ? REASONS.update : undefined);
}
