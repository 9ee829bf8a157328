// One random run of a PFL program, with real values. It knows the operators that `programs.ts` uses.

import { ENTRY, EXIT } from '../../server/src/graph/flow-graph';
import { FIRST_PARAMETER, isGlobal, RESULT } from '../../server/src/graph/variables';

const MOST_STEPS = 300;

/** Calls `visit` with each point that a thread is at, before every step of any thread. Unknown values are undefined. */
export function runAtRandom(program, pick: (count: number) => number, visit) {
  const globals = new Map();
  const threads = [];
  const start = (run) => {
    const thread = { run, place: undefined, isDone: false };
    threads.push(thread);
    return thread;
  };

  function* call(symbol, values) {
    const procedure = program.procedures.find((each) => each.symbol === symbol);
    const locals = new Map(values.map((value, index) => [FIRST_PARAMETER + index, value]));
    yield* runBody(procedure, 0, locals);
    return locals.get(RESULT);
  }

  function* runBody(procedure, body, locals) {
    const storeOf = (variable) => (isGlobal(variable) ? globals : locals);
    const read = (variable) => storeOf(variable).get(variable);
    for (let node = ENTRY; node !== EXIT;) {
      yield { procedure, body, node, read };
      const edges = procedure.bodies[body].edges.filter(({ from }) => from === node);
      const edge = edges[pick(edges.length)];
      if (edge.kind === 'assign') {
        const value = valueOf(edge.value, read);
        yield;
        storeOf(edge.target).set(edge.target, value);
      } else if (edge.kind === 'call') {
        locals.set(edge.result, yield* call(edge.callee, edge.arguments.map(read)));
      } else if (edge.kind === 'spawn') {
        start(call(edge.callee, edge.arguments.map(read)));
      } else if (edge.kind === 'parallel') {
        const branches = edge.branches.map((branch) => start(runBody(procedure, branch, locals)));
        while (!branches.every(({ isDone }) => isDone)) yield;
      }
      node = edge.to;
    }
  }

  start(call(program.start, []));
  for (let step = 0; step < MOST_STEPS; step++) {
    const running = threads.filter(({ isDone }) => !isDone);
    if (running.length === 0) return;
    for (const { place } of running) if (place) visit(place);
    const thread = running[pick(running.length)];
    const { done, value } = thread.run.next();
    Object.assign(thread, { isDone: done, place: value });
  }
}

function valueOf(expression, read) {
  if (expression.kind === 'literal') return expression.value;
  if (expression.kind === 'variable') return read(expression.variable);
  if (expression.kind !== 'operation') return undefined;
  const operands = expression.operands.map((operand) => valueOf(operand, read));
  if (operands.includes(undefined)) return undefined;
  const [left, right] = operands.length === 1 ? [0n, operands[0]] : operands;
  return { '+': left + right, '-': left - right, '*': left * right }[expression.operator];
}
