// The procedures that stand for the system: what starts the program, and the code that is not analysed.

import { BodyBuilder } from '../graph/builder';
import { UNKNOWN } from '../graph/expression';
import type { Local, Procedure, Span } from '../graph/flow-graph';
import { sameElements } from '../base/collections';
import type { Global } from './linked';

/** A function that the system, a new thread or unknown code calls. */
export interface EntryPoint {
  readonly symbol: string;
  readonly parameterCount: number;
  /** The project's other files call it, and need nothing of what it returns. */
  readonly isResultUnneeded?: boolean;
}

export interface Surroundings {
  readonly globals: readonly Global[];
  readonly initializers: readonly string[];
  /** What unknown code may call. */
  readonly escaping: readonly EntryPoint[];
  readonly threads: readonly EntryPoint[];
  readonly main?: EntryPoint;
}

export const START = '<start>';
const UNKNOWN_CODE = '<unknown code>';
const NOWHERE: Span = { start: 0, end: 0 };
const LOCALS: readonly Local[] = [{ name: 'result' }, { name: 'argument' }, { name: 'returned' }];
const [ARGUMENT, RETURNED] = [1, 2];
/** Callbacks are dealt to several procedures by their names, so that an edit of one function disturbs few others. */
const MOST_GROUPS = 64;
const CALLBACKS_PER_GROUP = 16;

/** The procedure that a thread of this function runs. */
export const threadSymbol = (symbol: string): string => `<thread ${symbol}>`;

/** Gives the same objects as last time wherever they still hold. */
export class SyntheticProcedures {
  private previous = new Map<string, { readonly inputs: readonly unknown[]; readonly procedure: Procedure }>();

  /** `shared` builds those of a similar program, and they are taken where they hold for this one too. */
  constructor(private readonly shared?: SyntheticProcedures) {}

  build({ globals, initializers, escaping, threads, main }: Surroundings): Procedure[] {
    const current: typeof this.previous = new Map();
    const add = (symbol: string, inputs: readonly unknown[], fill: (builder: BodyBuilder) => void): void => {
      const known = [this.shared?.previous.get(symbol), this.previous.get(symbol)].find(
        (each) => each && sameElements(inputs, each.inputs, Object.is),
      );
      current.set(symbol, known ?? { inputs, procedure: procedureOf(symbol, fill) });
    };

    const groups = groupsOf(escaping);
    for (const [symbol, callees] of groups) add(symbol, inputsOf(callees), (builder) => callOneOf(builder, callees));
    for (const callee of threads) add(threadSymbol(callee.symbol), inputsOf([callee]), (builder) => callOneOf(builder, [callee]));
    if (groups.size > 0) add(UNKNOWN_CODE, [...groups.keys()], (builder) => spawnForever(builder, [...groups.keys()]));

    const inputs: unknown[] = [groups.size > 0, main?.symbol, main?.parameterCount];
    for (const { variable, initialValue } of globals) inputs.push(variable, initialValue);
    add(START, inputs.concat(initializers), (builder) => {
      initialize(builder, globals, initializers);
      if (groups.size > 0)
        builder.append({ kind: 'spawn', callee: UNKNOWN_CODE, arguments: [], borrowsThreads: true, span: NOWHERE });
      if (main) callOneOf(builder, [main]);
    });
    this.previous = current;
    return [...current.values()].map(({ procedure }) => procedure);
  }
}

function procedureOf(symbol: string, fill: (builder: BodyBuilder) => void): Procedure {
  const builder = new BodyBuilder();
  fill(builder);
  return {
    symbol,
    span: NOWHERE,
    parameterCount: 0,
    locals: LOCALS,
    bodies: [builder.finish()],
    sites: [],
    statements: [],
    occurrences: [],
  };
}

function inputsOf(callees: readonly EntryPoint[]): unknown[] {
  const inputs: unknown[] = [];
  for (const { symbol, parameterCount, isResultUnneeded } of callees) inputs.push(symbol, parameterCount, isResultUnneeded);
  return inputs;
}

function groupsOf(callees: readonly EntryPoint[]): Map<string, EntryPoint[]> {
  // A power of two, so that a new callback seldom deals them all again.
  let count = 1;
  while (count < MOST_GROUPS && count * CALLBACKS_PER_GROUP < callees.length) count *= 2;
  const groups = Array.from({ length: count }, (): EntryPoint[] => []);
  for (const callee of callees) groups[hashOfEnding(callee.symbol) % count].push(callee);
  return new Map(groups.map((group, index) => [`<callbacks ${index}>`, group] as const).filter(([, group]) => group.length > 0));
}

/** Symbols of one file start alike. */
function hashOfEnding(symbol: string): number {
  let hash = 0;
  for (let index = Math.max(symbol.length - 6, 0); index < symbol.length; index++)
    hash = (hash * 31 + symbol.charCodeAt(index)) >>> 0;
  return hash;
}

function initialize(builder: BodyBuilder, globals: readonly Global[], initializers: readonly string[]): void {
  for (const { variable, initialValue } of globals) {
    if (initialValue !== undefined)
      builder.assign(variable, initialValue === 'unknown' ? UNKNOWN : { kind: 'literal', value: initialValue }, NOWHERE);
  }
  for (const callee of initializers) builder.call({ callee, arguments: [], span: NOWHERE });
}

/** Calls with unknown arguments, and uses the result. */
function callOneOf(builder: BodyBuilder, callees: readonly EntryPoint[]): void {
  builder.assign(ARGUMENT, UNKNOWN, NOWHERE);
  const returned = [{ kind: 'variable', variable: RETURNED } as const];
  const [fork, join] = [builder.current, builder.newNode()];
  for (const { symbol, parameterCount, isResultUnneeded } of callees) {
    builder.current = fork;
    builder.call({ callee: symbol, arguments: Array<number>(parameterCount).fill(ARGUMENT), result: RETURNED, span: NOWHERE });
    if (isResultUnneeded) {
      builder.use(returned, 'elsewhere', NOWHERE);
      builder.assign(RETURNED, UNKNOWN, NOWHERE);
    }
    builder.link(builder.current, join);
  }
  builder.current = join;
  builder.use(returned, 'effect', NOWHERE);
}

function spawnForever(builder: BodyBuilder, callees: readonly string[]): void {
  const head = builder.label();
  for (const callee of callees) {
    builder.append({ kind: 'spawn', callee, arguments: [], borrowsThreads: true, span: NOWHERE });
    builder.link(builder.current, head);
    builder.current = head;
  }
}
