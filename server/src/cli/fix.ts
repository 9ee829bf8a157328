// faint check --fix. Every fix is planned on the files as they were, so the result does not depend on the threads' order.

import { setImmediate } from 'node:timers/promises';

import { fixAll, type FixedProgram } from '../features/fix-all';
import { replaceFiles, type Replacement, replacementOf, WriteError } from '../host/file-writes';
import { finish } from '../base/work';
import type { OpenProgram } from './programs';
import type { Failure } from './terminal';

export interface PlannedFix extends FixedProgram {
  /** The files' new contents. Either all are written or none, since a fix may span files. */
  readonly changes: readonly Replacement[];
}

export function planFix({ session, files, sources, options, levels }: OpenProgram, unsafe = false): PlannedFix {
  const fixed = finish(fixAll(session, sources, { ...options, unsafe, levels }));
  const changes = fixed.sources.flatMap(({ text }, index) =>
    text === files[index].text ? [] : replacementOf(files[index], text),
  );
  return { ...fixed, changes };
}

/** Writes each fix whole or not at all. An interrupt takes effect between two of them. */
export async function writeFixes<Fix extends Pick<PlannedFix, 'changes'>>(
  fixes: readonly Fix[],
): Promise<{ written: ReadonlySet<Fix>; failures: readonly Failure[] }> {
  const written = new Set<Fix>();
  const failures: Failure[] = [];
  const stopDeferring = deferInterrupts();
  try {
    for (const fix of fixes) {
      try {
        replaceFiles(fix.changes);
        written.add(fix);
      } catch (error) {
        if (!(error instanceof WriteError)) throw error;
        failures.push({ path: error.path, message: `was not fixed: ${error.message}` });
      }
      await setImmediate();
    }
  } finally {
    stopDeferring();
  }
  return { written, failures };
}

const INTERRUPTS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** With a listener, a signal waits for the event loop, and so cannot end the process in the middle of a synchronous write. */
function deferInterrupts(): () => void {
  const stopDeferring = (): void => INTERRUPTS.forEach((signal) => process.off(signal, die));
  const die = (signal: NodeJS.Signals): void => {
    stopDeferring();
    process.kill(process.pid, signal);
  };
  for (const signal of INTERRUPTS) process.on(signal, die);
  return stopDeferring;
}
