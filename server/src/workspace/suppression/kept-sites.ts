// Applies the comments to a translation. The front ends never see them, so what they cache cannot go stale.

import type { Procedure } from '../../graph/flow-graph';
import { withKeptSites } from '../../graph/keep';
import type { PlacedProcedure, SiteReference, Translation } from '../../languages/language';
import { SideTable } from '../../base/collections';
import { keepsAssignments } from './directive';
import type { Suppressions } from './suppressions';

/** The translation in which suppressed assignments, and all of a file that is left out, count as needed. Itself without any. */
export function withSuppressedKept(translation: Translation, suppressions: ReadonlyMap<string, Suppressions>): Translation {
  const copies = new Map<Procedure, Procedure>();
  const kept: SiteReference[] = [];
  for (const { source, procedures } of translation.files) {
    const inFile = suppressions.get(source.path);
    if (!inFile && !source.isLeftOut) continue;
    for (const placed of procedures) {
      const sites = inFile && !source.isLeftOut ? suppressedSites(placed, inFile) : [...placed.procedure.sites.keys()];
      if (sites.length > 0) copies.set(placed.procedure, copyOf(placed.procedure, sites));
      for (const site of sites) kept.push({ procedure: placed.procedure, site });
    }
  }
  return copies.size === 0 ? translation : withCopies(translation, copies, kept);
}

function suppressedSites({ procedure: { span, sites }, offset }: PlacedProcedure, suppressions: Suppressions): number[] {
  if (suppressions.about({ start: offset + span.start, end: offset + span.end }).length === 0) return [];
  return sites.flatMap(({ kind, span: { start } }, site) =>
    (kind === 'assignment' || kind === 'initializer') && suppressions.at(offset + start).some(keepsAssignments) ? [site] : [],
  );
}

const lastCopies = new SideTable<Procedure, { readonly key: string; readonly copy: Procedure }>();

/** The same object for as long as the same sites are kept, since the analyses cache by identity. */
function copyOf(procedure: Procedure, sites: readonly number[]): Procedure {
  const key = sites.join();
  const last = lastCopies.get(procedure);
  if (last?.key === key) return last.copy;
  const copy = withKeptSites(procedure, new Set(sites));
  lastCopies.set(procedure, { key, copy });
  return copy;
}

function withCopies(
  translation: Translation,
  copies: ReadonlyMap<Procedure, Procedure>,
  kept: readonly SiteReference[],
): Translation {
  const originals = new Map([...copies].map(([original, copy]) => [copy, original]));
  const copied = (procedure: Procedure): Procedure => copies.get(procedure) ?? procedure;
  const original = (procedure: Procedure): Procedure => originals.get(procedure) ?? procedure;
  return {
    ...translation,
    program: { ...translation.program, procedures: translation.program.procedures.map(copied) },
    files: translation.files.map((file) => ({
      ...file,
      procedures: file.procedures.map(({ procedure, offset }) => ({ procedure: copied(procedure), offset })),
    })),
    globalsIn: (procedure) => translation.globalsIn(original(procedure)),
    remove: (sites) =>
      translation.remove(
        sites.map(({ procedure, site }) => ({ procedure: original(procedure), site })),
        kept,
      ),
    literalFor: (procedure, occurrence, value) => translation.literalFor(original(procedure), occurrence, value),
  };
}
