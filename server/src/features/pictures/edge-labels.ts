// Labels for a procedure's edges. Users never see a temporary, so a label shows the source text that it holds.

import { isNamed } from '../../analyses';
import { type Arm, edgesOf, type Edge, type EdgeOf, type Procedure, type Span } from '../../graph/flow-graph';
import { isAccess, spanOfEdge, targetOf } from '../../graph/edges';
import { RESULT, type VariableId } from '../../graph/variables';
import type { Translation } from '../../languages/language';
import { groupBy } from '../../base/collections';
import { spell } from '../named-analyses';
import { VisibleVariables } from '../locations';
import { shifted } from '../text';
import type { FoldedEdge } from './folding';

const LONGEST_LABEL = 44;

export class EdgeLabels extends VisibleVariables {
  private readonly writers: Map<VariableId | undefined, Edge[]>;
  private readonly storesOfSite: Map<number | undefined, Edge[]>;

  constructor(
    translation: Translation,
    private readonly drawn: Procedure,
    private readonly text: string,
    private readonly offset: number,
  ) {
    super(translation, drawn, 0);
    const edges = edgesOf(drawn);
    this.writers = groupBy(edges, targetOf);
    this.storesOfSite = groupBy(edges, (edge) => (edge.kind === 'assign' ? edge.site : undefined));
  }

  labelOf({ edge, unsets }: FoldedEdge): string {
    if (unsets) return `${shorten(this.targetsOf(unsets))} ← unset`;
    switch (edge.kind) {
      case 'skip':
      case 'parallel':
        return '';
      case 'assign':
        return shorten(this.assignment(edge, this.sourceOf(edge.span)));
      case 'use':
        return this.use(edge);
      case 'spawn': {
        const source = this.sourceOf(edge.span);
        return shorten(source.startsWith('spawn') ? source : `spawn ${source}`);
      }
      case 'call':
      case 'join':
        return shorten(this.sourceOf(edge.span));
    }
  }

  armOf(arm: Arm): string {
    const outcomes = arm.map((outcome) => (typeof outcome === 'string' ? outcome : this.sourceOf(outcome).replace(/ ?:$/, '')));
    return shorten([...new Set(outcomes)].join(', '));
  }

  targetsOf(edges: readonly EdgeOf<'assign'>[]): string {
    return edges.map(({ target }) => this.nameOf(target)).join(', ');
  }

  /** A temporary is named by the source text of its one assignment. */
  override nameOf(variable: VariableId): string {
    if (variable === RESULT || isNamed(this.drawn, variable)) return super.nameOf(variable);
    const [writer, other] = this.writers.get(variable) ?? [];
    const span = writer && spanOfEdge(writer);
    if (!span || other) return '…';
    return writer.kind === 'call' ? `result of ${this.sourceOf(span)}` : this.sourceOf(span);
  }

  /** The variables that an edge reads, itself or through temporaries. */
  readsOf(edge: Edge): string[] {
    const variables = new Set(isAccess(edge) ? edge.reads : []);
    for (const variable of variables) {
      if (isNamed(this.drawn, variable)) continue;
      for (const writer of this.writers.get(variable) ?? [])
        if (writer.kind === 'assign') writer.reads.forEach((read) => variables.add(read));
    }
    return [...variables].filter((variable) => isNamed(this.drawn, variable)).map((variable) => this.nameOf(variable));
  }

  private use(edge: EdgeOf<'use'>): string {
    switch (edge.reason) {
      case 'condition':
        return `${shorten(this.sourceOf(edge.span))} ?`;
      case 'kept':
        return shorten(`a comment keeps ${this.readsOf(edge).join(', ')}`);
      case 'elsewhere':
        return shorten(`another file reads ${this.readsOf(edge).join(', ')}`);
      case 'assumed':
        return shorten(`may read ${this.readsOf(edge).join(', ')}`);
      case 'output':
      case 'effect':
      case 'pointee':
      case 'store':
        return shorten(this.sourceOf(edge.span));
    }
  }

  private assignment(edge: EdgeOf<'assign'>, source: string): string {
    const { target, value, site } = edge;
    if (target === RESULT) return source.startsWith('return') ? source : `return ${source}`;
    if (!isNamed(this.drawn, target)) return source;
    // The text of a struct's copy does not tell its members apart, and that of `x := f()` is only its target.
    const isOneOfSeveral = site !== undefined && this.storesOfSite.get(site)?.length !== 1;
    const readsWell = !isOneOfSeveral && value.kind !== 'unset' && /[=\s]|\+\+|--/.test(source);
    return readsWell ? source : `${this.nameOf(target)} ← ${spell(value, this)}`;
  }

  private sourceOf(span: Span): string {
    const { start, end } = shifted(span, this.offset);
    return this.text
      .slice(start, end)
      .replace(/[\s\p{Cc}\p{Noncharacter_Code_Point}]+/gu, ' ')
      .replace(/ ?;$/, '');
  }
}

function shorten(label: string): string {
  const characters = [...label];
  return characters.length > LONGEST_LABEL ? `${characters.slice(0, LONGEST_LABEL - 1).join('')}…` : label;
}
