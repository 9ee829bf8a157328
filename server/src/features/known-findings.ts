// Tells the findings that are known, from a baseline or an earlier revision, from those that are new.

import { groupBy } from '../base/collections';
import { isRuleName, ruleNamed } from '../rules';
import type { Fingerprint } from './fingerprint';

/** All that a finding is known by. Its level, its message and its position may change. */
export interface Identity {
  readonly rule: string;
  readonly variable?: string;
  readonly fingerprint: Fingerprint;
}

type Accepted = Fingerprint & Omit<Identity, 'fingerprint'> & { readonly count: number };

/** One rule of a group turns into another as the code round a finding changes, or as Faint learns more. */
export const kindOf = ({ rule, variable, fingerprint }: Identity): unknown[] => [
  (isRuleName(rule) && ruleNamed(rule).suppressionGroup) || rule,
  variable,
  fingerprint.hash,
];

/** The findings that have a partner of their own among the known ones. The keys go from the strictest to the loosest. */
export function paired<Known, Found extends Known>(
  findings: readonly Found[],
  known: readonly Known[],
  keys: readonly ((finding: Known) => unknown[])[],
): Set<Found> {
  const found = new Set<Found>();
  for (const key of keys) {
    const textOf = (finding: Known): string => JSON.stringify(key(finding));
    const partners = groupBy(known, textOf);
    for (const finding of findings) if (!found.has(finding) && partners.get(textOf(finding))?.pop()) found.add(finding);
    known = [...partners.values()].flat();
  }
  return found;
}

/** Those findings of a file that its entries in a baseline accept. Where there are more alike, the last ones are new. */
export function acceptedBy<Found extends Identity>(entries: readonly Accepted[], findings: readonly Found[]): Set<Found> {
  const known = entries
    .filter(({ rule }) => isRuleName(rule) && ruleNamed(rule).canBeBaselined)
    .flatMap((entry) => Array<Identity>(Math.min(entry.count, findings.length)).fill({ ...entry, fingerprint: entry }));
  const loosely = (finding: Identity): unknown[] => [finding.fingerprint.procedure, kindOf(finding)];
  return paired(findings, known, [(finding) => [finding.rule, loosely(finding)], loosely]);
}
