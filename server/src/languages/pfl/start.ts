// The synthetic procedures: the one that starts the program, and the one that stands for unknown code.

import { BodyBuilder } from '../../graph/builder';
import { UNKNOWN } from '../../graph/expression';
import { ENTRY, EXIT, type Procedure, type Span } from '../../graph/flow-graph';
import type { VariableId } from '../../graph/variables';

/** A PFL name has no space, so these symbols cannot clash with a user's. */
export const START = 'program start';
const UNKNOWN_CODE = 'unknown code';

const NOWHERE: Span = { start: 0, end: 0 };

export interface StartPlan {
  /** Globals that count as set from the start. */
  readonly presumedSet: readonly VariableId[];
  /** The symbols of the globals' initialisers, in order. */
  readonly initializers: readonly string[];
  /** The procedures that unknown code may run: at any time, in any number of threads, with any arguments, using the result. */
  readonly exposed: readonly Pick<Procedure, 'symbol' | 'parameterCount'>[];
  /** Absent where `main` is missing or has an error. */
  readonly main?: string;
}

export function startProcedures({ presumedSet, initializers, exposed, main }: StartPlan): Procedure[] {
  const builder = new BodyBuilder();
  for (const variable of presumedSet) builder.assign(variable, UNKNOWN, NOWHERE);
  for (const callee of initializers) builder.append({ kind: 'call', callee, arguments: [], span: NOWHERE });
  if (exposed.length > 0) {
    const head = builder.label();
    builder.append({ kind: 'spawn', callee: UNKNOWN_CODE, arguments: [], span: NOWHERE });
    builder.link(builder.current, head);
  }
  if (main) builder.append({ kind: 'call', callee: main, arguments: [], span: NOWHERE });

  const start = syntheticProcedure(START, builder, 1);
  return exposed.length > 0 ? [start, unknownCode(exposed)] : [start];
}

function unknownCode(exposed: StartPlan['exposed']): Procedure {
  const builder = new BodyBuilder();
  let localCount = 1;
  for (const { symbol, parameterCount } of exposed) {
    builder.current = ENTRY;
    const temporaries = Array.from({ length: parameterCount }, () => localCount++);
    for (const temporary of temporaries) builder.assign(temporary, UNKNOWN, NOWHERE);
    const result = localCount++;
    builder.append({ kind: 'call', callee: symbol, arguments: temporaries, result, span: NOWHERE });
    builder.use([{ kind: 'variable', variable: result }], 'assumed', NOWHERE);
    builder.link(builder.current, EXIT);
  }
  builder.current = ENTRY;
  return syntheticProcedure(UNKNOWN_CODE, builder, localCount);
}

function syntheticProcedure(symbol: string, builder: BodyBuilder, localCount: number): Procedure {
  const locals = Array.from({ length: localCount }, (_, index) => ({ name: `%${index}` }));
  return {
    symbol,
    span: NOWHERE,
    parameterCount: 0,
    locals,
    bodies: [builder.finish()],
    sites: [],
    statements: [],
    occurrences: [],
  };
}
