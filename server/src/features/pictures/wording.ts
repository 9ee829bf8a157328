// Words for a procedure's edges, in which no temporary is named.

import { isNamed } from '../../analyses';
import { edgesOf, type Edge, type EdgeOf, type Procedure, type Span } from '../../graph/flow-graph';
import { RESULT, type VariableId } from '../../graph/variables';
import type { Translation } from '../../languages/language';
import { groupBy } from '../../base/collections';
import { spell } from '../named-analyses';
import { Visible } from '../places';
import { shifted } from '../text';

const LONGEST_LABEL = 44;

export class Wording extends Visible {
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
    this.writers = groupBy(edges, (edge) =>
      edge.kind === 'assign' ? edge.target : edge.kind === 'call' ? edge.result : undefined,
    );
    this.storesOfSite = groupBy(edges, (edge) => (edge.kind === 'assign' ? edge.site : undefined));
  }

  labelOf(edge: Edge): string {
    if (edge.kind === 'skip' || edge.kind === 'parallel') return '';
    const source = this.sourceOf(edge.span);
    if (edge.kind === 'assign') return shorten(this.assignment(edge, source));
    if (edge.kind === 'spawn') return shorten(source.startsWith('spawn') ? source : `spawn ${source}`);
    if (edge.kind === 'use' && edge.reason === 'condition') return `${shorten(source)} ?`;
    if (edge.kind === 'use' && edge.reason === 'kept') return shorten(`a comment keeps ${this.readsOf(edge).join(', ')}`);
    if (edge.kind === 'use' && edge.reason === 'assumed') return shorten(`may read ${this.readsOf(edge).join(', ')}`);
    return shorten(source);
  }

  /** A temporary goes by what it holds. */
  override nameOf(variable: VariableId): string {
    if (variable === RESULT || isNamed(this.drawn, variable)) return super.nameOf(variable);
    const [writer, other] = this.writers.get(variable) ?? [];
    if (!writer || writer.kind === 'skip' || other) return '…';
    return writer.kind === 'call' ? `result of ${this.sourceOf(writer.span)}` : this.sourceOf(writer.span);
  }

  /** The variables that an edge reads, itself or through temporaries. */
  readsOf(edge: Edge): string[] {
    const variables = new Set('reads' in edge ? edge.reads : []);
    for (const variable of variables) {
      if (isNamed(this.drawn, variable)) continue;
      for (const writer of this.writers.get(variable) ?? [])
        if (writer.kind === 'assign') writer.reads.forEach((read) => variables.add(read));
    }
    return [...variables].filter((variable) => isNamed(this.drawn, variable)).map((variable) => this.nameOf(variable));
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
