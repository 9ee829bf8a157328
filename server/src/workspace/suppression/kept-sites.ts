// Applies the comments to a translation. The procedures that front ends cache do not depend on them, and so cannot go stale.

import { memoize } from '../../base/memo';
import type { Procedure, Span } from '../../graph/flow-graph';
import type { SourceFacts } from '../../graph/source-facts';
import { withKeptSites } from '../../graph/keep';
import type { PlacedProcedure, SiteReference, Source, Translation } from '../../languages/language';
import { keepsAssignments, type Suppression } from '../../rules/support/suppression';
import type { Suppressions } from './suppressions';

/** The translation in which suppressed assignments, and all of a file that is left out, count as needed. Itself without any. */
export function withSuppressedKept(translation: Translation, suppressions: ReadonlyMap<string, Suppressions>): Translation {
  const copies = new Map<Procedure, Copy>();
  const kept: SiteReference[] = [];
  for (const { source, procedures } of translation.files) {
    const inFile = suppressions.get(source.path);
    if (!inFile && !source.isLeftOut) continue;
    for (const placed of procedures) {
      const sites = inFile && !source.isLeftOut ? suppressedSites(placed, inFile) : [...placed.procedure.sites.keys()];
      if (sites.length > 0) copies.set(placed.procedure, copyOf(placed.procedure, sites, translation));
      for (const site of sites) kept.push({ procedure: placed.procedure, site });
    }
  }
  return copies.size === 0 ? translation : withCopies(translation, copies, kept);
}

/** A file's summary has to show what comments keep, since that may make another file's stores needed. */
export function withKeptLines(source: Source, suppressions: Suppressions | undefined): Source {
  if (!suppressions && !source.isLeftOut) return source;
  const linesOf = (keeps: (suppression: Suppression) => boolean): Span[] =>
    source.isLeftOut
      ? [{ start: 0, end: source.text.length }]
      : (suppressions?.all ?? []).filter(keeps).map(({ target }) => target);
  return {
    ...source,
    kept: {
      stores: linesOf(keepsAssignments),
      declarations: linesOf((each) => each.covers('unread-member') || each.covers('unread-global')),
    },
  };
}

function suppressedSites({ procedure: { span, sites }, offset }: PlacedProcedure, suppressions: Suppressions): number[] {
  if (suppressions.about({ start: offset + span.start, end: offset + span.end }).length === 0) return [];
  return sites.flatMap(({ kind, span: { start } }, site) =>
    (kind === 'assignment' || kind === 'initializer') && suppressions.at(offset + start).some(keepsAssignments) ? [site] : [],
  );
}

/** A procedure in which some sites are kept. */
interface Copy {
  readonly original: Procedure;
  readonly procedure: Procedure;
  readonly sourceFacts: SourceFacts;
}

/** The same object for as long as the same sites are kept, since the analyses cache by identity. */
const copyOf = memoize(
  (original: Procedure, sites: readonly number[], translation: Translation): Copy => {
    const kept = new Set(sites);
    const facts = translation.sourceFactsOf(original);
    return {
      original,
      procedure: withKeptSites(original, kept),
      sourceFacts: { ...facts, sites: facts.sites.map((site, index) => (kept.has(index) ? { ...site, isKept: true } : site)) },
    };
  },
  { dependsOn: (...[, sites]) => sites, storeOnKey: true },
);

function withCopies(translation: Translation, copies: ReadonlyMap<Procedure, Copy>, kept: readonly SiteReference[]): Translation {
  const byCopy = new Map([...copies.values()].map((copy) => [copy.procedure, copy]));
  const copied = (procedure: Procedure): Procedure => copies.get(procedure)?.procedure ?? procedure;
  const original = (procedure: Procedure): Procedure => byCopy.get(procedure)?.original ?? procedure;
  return {
    ...translation,
    program: { ...translation.program, procedures: translation.program.procedures.map(copied) },
    files: translation.files.map((file) => ({
      ...file,
      procedures: file.procedures.map(({ procedure, offset }) => ({ procedure: copied(procedure), offset })),
    })),
    globalsIn: (procedure) => translation.globalsIn(original(procedure)),
    sourceFactsOf: (procedure) => byCopy.get(procedure)?.sourceFacts ?? translation.sourceFactsOf(procedure),
    removabilityOf: (procedure, site) =>
      byCopy.get(procedure)?.sourceFacts.sites[site].isKept
        ? 'impossible'
        : translation.removabilityOf(original(procedure), site),
    intentOf: (procedure, site) => translation.intentOf?.(original(procedure), site),
    idleBranchesOf: (procedure, verdictOn) => translation.idleBranchesOf?.(original(procedure), verdictOn) ?? [],
    trailOf: (procedure) => translation.trailOf?.(original(procedure)),
    remove: (sites) =>
      translation.remove(
        sites.map(({ procedure, site }) => ({ procedure: original(procedure), site })),
        kept,
      ),
    literalFor: (procedure, occurrence, value) => translation.literalFor(original(procedure), occurrence, value),
  };
}
