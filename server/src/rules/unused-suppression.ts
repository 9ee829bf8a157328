import { hasModelledThreads, isNeededIn, procedureNamed } from '../analyses';
import type { Procedure, Span } from '../graph/flow-graph';
import { type PlacedProcedure, SUPPRESSION_MARKER } from '../languages/language';
import { copyConstant, isReportedIfConstant } from './copy-constant';
import { type CommentContext, defineRule } from './rule';
import { keepsAssignments, type Suppression } from './support/suppression';

export const unusedSuppression = defineRule({
  name: 'unused-suppression',
  level: 'hint',
  summary: 'A faint-ignore comment hides no finding.',
  isUnnecessary: true,
  // A comment that names no rule would otherwise hide the finding about itself.
  suppressedBy: 'its name only',

  /** A comment is reported only where analysed code shows that it is of no use. */
  findInComments(context) {
    const { translation, file, comments } = context;
    // Code that is missing or skipped hides findings elsewhere too.
    if (translation.files.some(({ problems, skipped }) => problems.length + skipped.length > 0)) return [];

    const evidence = new Evidence(context);
    for (const placed of file.procedures) evidence.gather(placed);
    return comments.all
      .filter(({ isForeign }) => !isForeign)
      .filter((suppression) => evidence.showsUnused(suppression) && (!suppression.isForFile || translation.exact))
      .map((suppression) => ({ suppression, message: messageFor(suppression) }));
  },
});

function messageFor({ rules, isForFile }: Suppression): string {
  const which = rules ? `${rules.join(' or ')} ` : '';
  return `This ${SUPPRESSION_MARKER} comment does nothing: ${isForFile ? 'the file' : 'its line'} has no ${which}finding.`;
}

/** Which comments apply to analysed code, and which of them hide a finding or might. */
class Evidence {
  private readonly aboutAnalysedCode = new Set<Suppression>();
  private readonly perhapsUsed = new Set<Suppression>();
  /** The exact tier may find constants that this solution lacks. */
  private readonly mayMissConstants: boolean;

  constructor(private readonly context: CommentContext) {
    this.mayMissConstants = hasModelledThreads(context.solution);
  }

  showsUnused(suppression: Suppression): boolean {
    return this.aboutAnalysedCode.has(suppression) && !this.perhapsUsed.has(suppression);
  }

  gather({ procedure, offset }: PlacedProcedure): void {
    const { language, translation, comments } = this.context;
    if (comments.about({ start: offset + procedure.span.start, end: offset + procedure.span.end }).length === 0) return;
    const source = translation.sourceFactsOf(procedure);
    const at = ({ start }: Span): Suppression[] => comments.at(offset + start);
    const markUsed = (span: Span, applies: (suppression: Suppression) => boolean): void => {
      for (const suppression of at(span).filter(applies)) this.perhapsUsed.add(suppression);
    };

    for (const { span } of [...procedure.statements, ...procedure.occurrences]) {
      for (const suppression of at(span)) this.aboutAnalysedCode.add(suppression);
    }
    for (const { rule, span } of this.context.matchesIn(procedure)) markUsed(span, (suppression) => suppression.covers(rule));
    for (const [site, { span }] of procedure.sites.entries()) {
      if (source.sites[site].isKept && !this.isNeededAnyway(procedure, site)) markUsed(span, keepsAssignments);
    }
    for (const [index, { span, role, pinned }] of procedure.occurrences.entries()) {
      // Other settings, or the whole program, may track the variable.
      if (pinned) markUsed(span, (suppression) => role !== 'read' || !keepsAssignments(suppression));
      if (this.mayMissConstants && isReportedIfConstant(language, source.occurrences[index]))
        markUsed(span, (suppression) => suppression.covers(copyConstant.name));
    }
  }

  private isNeededAnyway(procedure: Procedure, site: number): boolean {
    const { context } = this;
    return [context, context.assuming ?? context].every(({ solution, needsWithoutSuppressions: needs }) => {
      const own = procedureNamed(solution, procedure.symbol);
      return needs !== undefined && own !== undefined && isNeededIn(needs, solution, own, site);
    });
  }
}
