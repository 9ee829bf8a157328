// Rewrites a draft by what its names turned out to mean.

import { type Expression as Value, UNKNOWN, variablesOf } from '../../../graph/expression';
import { type Body, type Edge, type EdgeOf, ENTRY, type Occurrence, type Procedure } from '../../../graph/flow-graph';
import type { OccurrenceFacts, SourceFacts } from '../../../graph/source-facts';
import { withShortcuts } from '../../../graph/shortcuts';
import { FIRST_PARAMETER, isGlobal, type Symbols, type VariableId } from '../../../graph/variables';
import type { Code, Draft, Variable } from '../lower/draft';
import { withProvenHandle } from '../lower/threads';
import { contentOf, unknown } from '../lower/values';
import type { CType } from '../../../ir/types';
import type { Resolution } from './names';
import { threadSymbol } from './synthetic';

export interface Linked {
  readonly draft: Draft;
  /** One for each of the draft's names that its code depends on. */
  readonly resolutions: ReadonlyMap<string, Resolution>;
  readonly procedure?: Procedure;
  readonly sourceFacts?: SourceFacts;
  /** One for each of the procedure's occurrences. */
  readonly occurrenceTypes: readonly CType[];
  /** The tracked statics that the draft defines. */
  readonly globals: readonly Global[];
  readonly hasPins: boolean;
}

export interface Global {
  readonly variable: VariableId;
  /** As users write it. */
  readonly name: string;
  readonly isThreadLocal: boolean;
  readonly isStaticLocal: boolean;
  /** The name under which other files can declare it, or the struct that it is part of. */
  readonly externalName?: string;
  /** Absent where an initialiser's procedure sets it. */
  readonly initialValue?: bigint | 'unknown';
}

export interface LinkRequest {
  readonly draft: Draft;
  readonly path: string;
  readonly resolutions: ReadonlyMap<string, Resolution>;
  /** For its procedure, if it has one. */
  readonly symbol: string;
}

export function linkDraft(request: LinkRequest, symbols: Symbols): Linked {
  const { draft, resolutions } = request;
  const linker = new DraftLinker(request, symbols);
  const hasPins = draft.variables.some((variable) => pinOf(variable, resolutions));
  return {
    draft,
    resolutions,
    globals: linker.globals(),
    hasPins,
    occurrenceTypes: [],
    ...(draft.code && linker.link(draft.code)),
  };
}

export function pinOf(variable: Variable, resolutions: ReadonlyMap<string, Resolution>): string | undefined {
  return variable.pinned ?? (variable.key === undefined ? undefined : resolutions.get(variable.key)?.pinned);
}

class DraftLinker {
  /** What each of the draft's statics and pinned locals becomes. A pinned one becomes nothing. */
  private readonly renamed = new Map<VariableId, VariableId | undefined>();

  private readonly isRenamed = (variable: VariableId): boolean => this.renamed.has(variable);

  constructor(
    private readonly request: LinkRequest,
    symbols: Symbols,
  ) {
    for (const variable of request.draft.variables) {
      const isPinned = pinOf(variable, request.resolutions) !== undefined;
      const symbol = variable.key && request.resolutions.get(variable.key)?.symbol;
      for (const { id, path } of variable.cells) {
        if (isPinned) this.renamed.set(id, undefined);
        else if (symbol) this.renamed.set(id, symbols.idOf(symbol + path));
      }
    }
  }

  globals(): Global[] {
    const { draft, resolutions } = this.request;
    const defined = draft.names.flatMap(({ isDefined, variable }) => (isDefined && variable ? variable.cells : []));
    return defined.flatMap(({ id, owner, path, type }) => {
      const variable = this.rename(id);
      if (variable === undefined) return [];
      const { entity, key = '' } = owner;
      const implicit = type.kind === 'integer' && !resolutions.get(key)?.inHeader ? 0n : 'unknown';
      const initialValue = owner.initialValue === 'implicit' ? implicit : owner.initialValue;
      return [
        {
          variable,
          name: entity.name + path,
          isThreadLocal: entity.threadLocal,
          isStaticLocal: entity.storage === 'static',
          externalName: entity.storage === 'external' ? entity.name : undefined,
          initialValue,
        },
      ];
    });
  }

  link(code: Code): { procedure: Procedure; sourceFacts: SourceFacts; occurrenceTypes: CType[] } {
    const { name, span, parameterCount } = code;
    const sites = code.sites.map(({ kind, name, span }) => ({ kind, name, span }));
    const statements = code.statements.map(({ span, body, node }) => ({ span, body, node }));
    const occurrenceFacts: OccurrenceFacts[] = [];
    const occurrences: Occurrence[] = [];
    const occurrenceTypes: CType[] = [];
    for (const { occurrence, owner, type } of code.occurrences) {
      const linked = this.linkOccurrence(occurrence, owner);
      if (!linked) continue;
      occurrences.push(linked);
      occurrenceFacts.push(linked.pinned ? {} : occurrence);
      occurrenceTypes.push(type);
    }
    const locals = code.locals.map((local, id) => (this.renamed.has(id) ? { name: local.name } : local));
    const points = [...statements, ...occurrences];
    const bodies = code.bodies.map((body, index) =>
      withShortcuts(
        this.linkBody(code, body, index === 0),
        points.filter((point) => point.body === index).map(({ node }) => node),
      ),
    );
    return {
      procedure: { symbol: this.request.symbol, name, span, parameterCount, locals, bodies, sites, statements, occurrences },
      sourceFacts: { sites: code.sites, statements: code.statements, occurrences: occurrenceFacts },
      occurrenceTypes,
    };
  }

  private rename(variable: VariableId): VariableId | undefined {
    return this.renamed.has(variable) ? this.renamed.get(variable) : variable;
  }

  /** A whole struct is no variable of the graph, so there is nothing to say about it unless it is pinned. */
  private linkOccurrence(occurrence: Occurrence, owner: Variable): Occurrence | undefined {
    const { name, span, role, body, node, variable } = occurrence;
    const pinned = pinOf(owner, this.request.resolutions);
    if (pinned) return { name, span, role, body, node, pinned };
    if (variable === undefined) return undefined;
    return { name, span, role, body, node, variable: isGlobal(variable) ? this.rename(variable) : variable };
  }

  private linkBody(code: Code, body: Body, isOwnBody: boolean): Body {
    const linked = { nodeCount: body.nodeCount, edges: [] as Edge[] };
    for (const edge of body.edges) {
      if (isOwnBody && edge.from === ENTRY) linked.edges.push(this.receivePinnedParameters(code, edge));
      else if (edge.kind === 'call') this.linkCall(edge, linked);
      else linked.edges.push(this.linkEdge(code, edge));
    }
    return linked;
  }

  private receivePinnedParameters({ parameterCount, span }: Code, edge: Edge): Edge {
    const parameters = Array.from({ length: parameterCount }, (_, index) => FIRST_PARAMETER + index);
    return useEdge(edge, parameters.filter(this.isRenamed).map(contentOf), 'store', span);
  }

  private linkEdge(code: Code, edge: Edge): Edge {
    switch (edge.kind) {
      case 'assign': {
        const target = this.rename(edge.target);
        if (target === edge.target && !edge.reads.some(this.isRenamed)) return edge;
        const value = this.linkValue(edge.value);
        return target === undefined
          ? useEdge(edge, [value], 'store', edge.span)
          : { ...edge, target, value, reads: variablesOf([value]) };
      }
      case 'use':
        return edge.reads.some(this.isRenamed)
          ? useEdge(
              edge,
              edge.values.map((value) => this.linkValue(value)),
              edge.reason,
              edge.span,
            )
          : edge;
      case 'spawn': {
        const callee = this.request.resolutions.get(edge.callee);
        if (callee?.parameterCount === undefined) return { kind: 'skip', from: edge.from, to: edge.to };
        return withProvenHandle({ ...edge, callee: threadSymbol(callee.symbol) }, (handle) => this.isProven(code, handle));
      }
      case 'join':
        return withProvenHandle(edge, (handle) => this.isProven(code, handle));
      default:
        return edge;
    }
  }

  private isProven({ handles, owner }: Code, handle: number): boolean {
    const { resolutions } = this.request;
    const key = handles[handle];
    return key === undefined || (resolutions.get(key)?.isConfined === true && resolutions.get(owner)?.runsOnce === true);
  }

  private linkValue(value: Value): Value {
    if (value.kind === 'variable') {
      const variable = this.rename(value.variable);
      return variable === undefined ? UNKNOWN : contentOf(variable);
    }
    if (!('operands' in value)) return value;
    const operands = value.operands.map((operand) => this.linkValue(operand));
    if (value.kind === 'unknown' || operands.some(({ kind }) => kind === 'unknown')) return unknown(operands);
    return value.kind === 'convert' ? { ...value, operands: [operands[0]] } : { ...value, operands };
  }

  /** The call goes to the definition, to unknown code, or to either. */
  private linkCall(call: EdgeOf<'call'>, body: { nodeCount: number; edges: Edge[] }): void {
    const { draft, path, resolutions } = this.request;
    const { from, to, result, span } = call;
    const callee = resolutions.get(call.callee);
    const isDefined = callee?.parameterCount === call.arguments.length;
    const isSure =
      isDefined &&
      !callee.isReplaceable &&
      (callee.conditions ?? []).every((condition) => callee.path === path && draft.item.conditions.includes(condition));
    if (isSure) {
      body.edges.push({ ...call, callee: callee.symbol });
      return;
    }
    let end = to;
    if (isDefined) {
      const returned = body.nodeCount++;
      end = body.nodeCount++;
      body.edges.push(
        { ...call, to: returned, callee: callee.symbol },
        { kind: 'skip', from: returned, to },
        { kind: 'skip', from: end, to },
      );
    }
    const called = result === undefined ? end : body.nodeCount++;
    body.edges.push(useEdge({ from, to: called }, call.arguments.map(contentOf), 'effect', span));
    if (result !== undefined)
      body.edges.push({
        kind: 'assign',
        from: called,
        to: end,
        target: result,
        value: UNKNOWN,
        reads: [],
        overwrites: true,
        span,
      });
  }
}

type Use = EdgeOf<'use'>;

function useEdge(
  { from, to }: Pick<Edge, 'from' | 'to'>,
  values: readonly Value[],
  reason: Use['reason'],
  span: Use['span'],
): Edge {
  const reads = variablesOf(values);
  return reads.length === 0 ? { kind: 'skip', from, to } : { kind: 'use', from, to, values, reads, reason, span };
}
