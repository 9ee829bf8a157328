// Shares programs between threads. Each thread takes the next one from a shared counter, so none waits for another.

import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import path from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { parentPort, Worker, workerData } from 'node:worker_threads';

import { causeOf } from '../host/errors';
import { statusOf } from '../host/folders';
import { findInputs, type InputProgram, type Inputs } from './inputs';
import { type Budget, budgetFor, BudgetKeeper, collectSoonerIfLarge } from './memory-budget';
import { type Outcome, type ProgramOptions, type ProgramOutcome, ProgramRunner, type Task } from './programs';
import { Progress } from './progress';
import { textOfLines, UsageError } from './terminal';

/** Each thread has to warm up V8's JIT compiler anew, so one is started only for this many bytes of source. */
const BYTES_PER_THREAD = 600_000;

/**
 * A program with this share of the source goes first, so that the threads end together. The rest stay beside their neighbours,
 * which include the same headers.
 */
const LARGE_SHARE = 0.01;

/** To measure the process takes as long as to recall a program. */
const RECALLS_PER_MEASURE = 32;

interface Job<Options> {
  readonly task: string;
  readonly options: Options;
  readonly inputs: Inputs;
  readonly programs: readonly InputProgram[];
  /** In bytes, one for each program. */
  readonly sizes: readonly number[];
  /** Indices of the programs that the cache lacks. */
  readonly order: readonly number[];
  readonly taken: Int32Array;
  readonly budget: Budget;
}

type Message<Report> = { readonly index: number; readonly outcome: ProgramOutcome<Report> } | { readonly usageError: string };

/** Runs a task on each program. The outcome does not depend on the number of threads. */
export async function forEachProgram<Options extends ProgramOptions, Report>(
  paths: readonly string[],
  options: Options,
  task: Task<Options, Report>,
): Promise<Outcome<Report>> {
  const inputs = findInputs(paths, options);
  process.stderr.write(textOfLines(inputs.remarks.map((remark) => `faint: ${remark}`)));
  return merged(inputs, await runPrograms(new ProgramRunner(inputs, options), inputs.programs, task));
}

export const merged = <Report>(inputs: Inputs, outcomes: readonly Outcome<Report>[]): Outcome<Report> => ({
  reports: outcomes.flatMap(({ reports }) => reports),
  failures: [...inputs.failures, ...outcomes.flatMap(({ failures }) => failures)],
});

const sumOf = (numbers: readonly number[]): number => numbers.reduce((sum, each) => sum + each, 0);
const sizeOf = ({ paths }: InputProgram): number => sumOf(paths.map((file) => statusOf(file)?.size ?? 0));

/** Gives an outcome for each program. The runner is that of this thread. */
export async function runPrograms<Options extends ProgramOptions, Report>(
  runner: ProgramRunner<Options>,
  programs: readonly InputProgram[],
  task: Task<Options, Report>,
): Promise<ProgramOutcome<Report>[]> {
  const { inputs, options } = runner;
  const outcomes = programs.map((program, index) => {
    if (index % RECALLS_PER_MEASURE === 0) collectSoonerIfLarge();
    return runner.recall(program, task);
  });
  const sizes = programs.map(sizeOf);
  const missing = [...sizes.keys()].filter((index) => !outcomes[index]);
  const total = sumOf(missing.map((index) => sizes[index]));
  const urgencyOf = (index: number): number => (sizes[index] > total * LARGE_SHARE ? sizes[index] : 0);
  const order = missing.sort((a, b) => urgencyOf(b) - urgencyOf(a));
  const budget = budgetFor(sumOf(sizes), options.jobs);
  const job = {
    task: task.name,
    options,
    inputs,
    programs,
    sizes,
    order,
    budget,
    taken: new Int32Array(new SharedArrayBuffer(4)),
  };
  const worthwhile = Math.floor(total / BYTES_PER_THREAD);
  const threads = Math.min(options.jobs ?? Math.min(availableParallelism(), worthwhile, budget.mostThreads), order.length);

  let usageError: string | undefined;
  let crash: unknown;
  const progress = new Progress(sumOf(order.map((index) => programs[index].paths.length)));
  const receive = (message: Message<Report>): void => {
    if ('usageError' in message) usageError = message.usageError;
    else {
      outcomes[message.index] = message.outcome;
      progress.advance(programs[message.index].paths.length);
    }
  };
  const workers = Array.from({ length: Math.max(threads - 1, 0) }, () => {
    const worker = new Worker(path.join(__dirname, 'faint.js'), { workerData: job }).on('message', receive);
    return once(worker, 'exit').catch((error: unknown) => (crash = error));
  });
  try {
    await work(runner, job, task, receive);
    await Promise.all(workers);
  } finally {
    progress.erase();
  }
  if (usageError !== undefined) throw new UsageError(usageError);

  const lost = (file: string): Outcome<Report>['failures'][number] => ({
    path: file,
    message: `cannot be analysed: ${causeOf(crash)}`,
  });
  return programs.map((program, index) => outcomes[index] ?? { reports: [], failures: program.paths.map(lost) });
}

/** What a worker thread does. */
export async function runWorkerTask(tasks: readonly Task<never, unknown>[]): Promise<void> {
  const job = workerData as Job<never>;
  const task = tasks.find(({ name }) => name === job.task);
  if (task) await work(new ProgramRunner(job.inputs, job.options), job, task, (message) => parentPort?.postMessage(message));
}

async function work<Options extends ProgramOptions, Report>(
  runner: ProgramRunner<Options>,
  { programs, sizes, order, taken, budget }: Job<Options>,
  task: Task<Options, Report>,
  send: (message: Message<Report>) => void,
): Promise<void> {
  const keeper = new BudgetKeeper(budget, () => runner.dropHeaders());
  try {
    for (let turn; (turn = Atomics.add(taken, 0, 1)) < order.length; await setImmediate()) {
      keeper.expect(sizes[order[turn]]);
      send({ index: order[turn], outcome: await runner.run(programs[order[turn]], task, () => keeper.makeRoom()) });
    }
  } catch (error) {
    Atomics.store(taken, 0, order.length);
    if (!(error instanceof UsageError)) throw error;
    send({ usageError: error.message });
  } finally {
    keeper.leave();
  }
}
