// Suppression comments that do nothing. One is reported only where analysed code shows that it is of no use.

import { hasParallelEdges } from '../../analyses/refinement';
import { isDead, storesOf } from '../../analyses/verdicts';
import type { Procedure, Span } from '../../graph/flow-graph';
import { type PlacedProcedure, type TranslatedFile, SUPPRESSION_MARKER } from '../../languages/language';
import type { Snapshot } from '../../workspace/session';
import { covers, keepsAssignments } from '../../workspace/suppression/directive';
import type { Suppression, Suppressions } from '../../workspace/suppression/suppressions';
import type { Finding } from '../checks/check';
import { isReportedIfConstant } from '../checks/reads';
import { shifted } from '../text';

const RULE = 'unused-suppression';

/** `unfiltered` gives a procedure's findings, with those that comments hide. */
export function unusedSuppressions(
  snapshot: Snapshot,
  file: TranslatedFile,
  unfiltered: (procedure: Procedure) => readonly Finding[],
): Finding[] {
  const { suppressions, translation, language } = snapshot;
  const inFile = suppressions.get(file.source.path);
  // Code that is missing or skipped hides findings elsewhere too.
  if (!inFile || translation.files.some(({ problems, skipped }) => problems.length + skipped.length > 0)) return [];

  const evidence = new Evidence(snapshot, inFile);
  for (const placed of file.procedures) evidence.gather(placed, unfiltered(placed.procedure));
  const isAllSeen = (): boolean => translation.exact && !language.comments.mayHaveInactiveText(file.source.text);
  return inFile.all
    .filter((suppression) => evidence.showsUnused(suppression) && (!suppression.isForFile || isAllSeen()))
    .filter((suppression) => !covers(suppression, RULE) && !inFile.hides(RULE, suppression.comment.start))
    .map(({ comment, rules, isForFile }) => ({
      rule: RULE,
      message: `This ${SUPPRESSION_MARKER} comment does nothing: ${isForFile ? 'the file' : 'its line'} has no ${rules ? `${rules.join(' or ')} ` : ''}finding.`,
      span: comment,
    }));
}

class Evidence {
  private readonly aboutAnalysedCode = new Set<Suppression>();
  private readonly perhapsUsed = new Set<Suppression>();
  /** The exact tier may find constants that this solution lacks. */
  private readonly mayMissConstants: boolean;

  constructor(
    private readonly snapshot: Snapshot,
    private readonly suppressions: Suppressions,
  ) {
    this.mayMissConstants = hasParallelEdges(snapshot.solution);
  }

  showsUnused(suppression: Suppression): boolean {
    return this.aboutAnalysedCode.has(suppression) && !this.perhapsUsed.has(suppression);
  }

  gather({ procedure, offset }: PlacedProcedure, findings: readonly Finding[]): void {
    if (this.suppressions.about(shifted(procedure.span, offset)).length === 0) return;
    const at = ({ start }: Span): Suppression[] => this.suppressions.at(offset + start);
    const excuse = (span: Span, applies: (suppression: Suppression) => boolean): void => {
      for (const suppression of at(span).filter(applies)) this.perhapsUsed.add(suppression);
    };

    for (const { span } of [...procedure.statements, ...procedure.occurrences]) {
      for (const suppression of at(span)) this.aboutAnalysedCode.add(suppression);
    }
    for (const { rule, span } of findings) excuse(span, (suppression) => covers(suppression, rule));
    const facts = this.snapshot.translation.sourceFactsOf(procedure);
    for (const [site, { span }] of procedure.sites.entries()) {
      if (facts.sites[site].isKept && !this.isSurelyNeeded(procedure, site)) excuse(span, keepsAssignments);
    }
    for (const [index, { span, role, pinned }] of procedure.occurrences.entries()) {
      // Another configuration, or the whole program, may track the variable.
      if (pinned) excuse(span, (suppression) => role !== 'read' || !keepsAssignments(suppression));
      if (this.mayMissConstants && isReportedIfConstant(this.snapshot, procedure, index))
        excuse(span, (suppression) => covers(suppression, 'copy-constant'));
    }
  }

  private isSurelyNeeded(procedure: Procedure, site: number): boolean {
    const { solution, needsWithoutSuppressions } = this.snapshot;
    const own = storesOf(solution, procedure, site);
    if (!own || !needsWithoutSuppressions) return false;
    return own.stores.some(
      (store) => needsWithoutSuppressions[own.routine].isNeeded(store) && !isDead(solution, own.routine, store),
    );
  }
}
