// What each kind of edge does. Every function here lists all kinds, so a new kind does not compile until it is classified.

import type { Expression } from './expression';
import type { Edge, EdgeOf, Span } from './flow-graph';
import { isGlobal, type VariableId } from './variables';

/** An edge that reads or writes variables itself. */
export type AccessEdge = EdgeOf<'assign' | 'use'>;

/** An edge that starts other bodies: a callee, a thread, or parallel branches. */
export type InvocationEdge = EdgeOf<'call' | 'spawn' | 'parallel'>;

const NONE: readonly never[] = [];

export function isAccess(edge: Edge): edge is AccessEdge {
  switch (edge.kind) {
    case 'assign':
    case 'use':
      return true;
    case 'skip':
    case 'call':
    case 'spawn':
    case 'join':
    case 'parallel':
      return false;
  }
}

export function isInvocation(edge: Edge): edge is InvocationEdge {
  switch (edge.kind) {
    case 'call':
    case 'spawn':
    case 'parallel':
      return true;
    case 'skip':
    case 'assign':
    case 'use':
    case 'join':
      return false;
  }
}

/** The variables that the edge itself reads, its arguments included. */
export function readsOf(edge: Edge): readonly VariableId[] {
  switch (edge.kind) {
    case 'assign':
    case 'use':
      return edge.reads;
    case 'call':
    case 'spawn':
      return edge.arguments;
    case 'skip':
    case 'join':
    case 'parallel':
      return NONE;
  }
}

/** The variable that the edge itself writes. What its callees write does not count. */
export function targetOf(edge: Edge): VariableId | undefined {
  switch (edge.kind) {
    case 'assign':
      return edge.target;
    case 'call':
      return edge.result;
    case 'skip':
    case 'use':
    case 'spawn':
    case 'join':
    case 'parallel':
      return undefined;
  }
}

export function accessesGlobal(edge: AccessEdge): boolean {
  const { reads } = edge;
  for (let i = 0; i < reads.length; i++) if (isGlobal(reads[i])) return true;
  return edge.kind === 'assign' && isGlobal(edge.target);
}

/** The expressions that every run along the edge evaluates. */
export function evaluatedBy(edge: Edge): readonly Expression[] {
  switch (edge.kind) {
    case 'assign':
      return [edge.value];
    case 'use':
      return edge.reason === 'assumed' ? NONE : edge.values;
    case 'skip':
    case 'call':
    case 'spawn':
    case 'join':
    case 'parallel':
      return NONE;
  }
}

export function spanOfEdge(edge: Edge): Span | undefined {
  switch (edge.kind) {
    case 'assign':
    case 'use':
    case 'call':
    case 'spawn':
    case 'join':
    case 'parallel':
      return edge.span;
    case 'skip':
      return undefined;
  }
}

/** Whether a run passes the edge only after all that it started has ended. */
export function isAwaited(edge: InvocationEdge): edge is EdgeOf<'call' | 'parallel'> {
  switch (edge.kind) {
    case 'call':
    case 'parallel':
      return true;
    case 'spawn':
      return false;
  }
}

/** Whether what the edge starts can run in parallel with other code. */
export function startsThreads(edge: InvocationEdge): edge is EdgeOf<'spawn' | 'parallel'> {
  switch (edge.kind) {
    case 'spawn':
    case 'parallel':
      return true;
    case 'call':
      return false;
  }
}

/** Whether what the edge starts works on the procedure's own locals. Otherwise it gets arguments. */
export function sharesLocals(edge: InvocationEdge): edge is EdgeOf<'parallel'> {
  switch (edge.kind) {
    case 'parallel':
      return true;
    case 'call':
    case 'spawn':
      return false;
  }
}

/** Whether what the edge starts sees the same copies of the thread-locals as its starter. */
export function sharesThreadLocals(edge: InvocationEdge): boolean {
  switch (edge.kind) {
    case 'call':
    case 'parallel':
      return true;
    case 'spawn':
      return edge.borrowsThreads === true;
  }
}
