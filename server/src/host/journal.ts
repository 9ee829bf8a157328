// The record of a change to files that is under way. It lies outside the project, so that no repository can bring one along.

import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';

import * as v from 'valibot';

import { createDurably, flushFolder } from './durable';
import { causeOf } from './errors';
import { entriesOf, statusOf } from './folders';

/** One file gets new contents, when the file `staged` beside it is renamed. */
export interface Step {
  readonly path: string;
  readonly staged: string;
  readonly before: Buffer;
  readonly after: Buffer;
}

export interface Journal {
  readonly path: string;
  readonly steps: readonly Step[];
}

const BYTES = v.pipe(
  v.string(),
  v.transform((text) => Buffer.from(text, 'base64')),
);
const STEPS = v.array(v.object({ path: v.string(), staged: v.string(), before: BYTES, after: BYTES }));
const NAME = /^fix-(\d+)-[\w-]+\.gz$/;

/** After this, a process with the writer's id is taken to be another one. */
const LONGEST_CHANGE_MS = 600_000;

export function writeJournal(steps: readonly Step[]): Journal {
  const text = JSON.stringify(
    steps.map((step) => ({ ...step, before: step.before.toString('base64'), after: step.after.toString('base64') })),
  );
  const writeIn = (folder: string): Journal => {
    const file = newPathIn(folder);
    fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
    createDurably(file, gzipSync(text, { level: 1 }));
    flushFolder(folder);
    return { path: file, steps };
  };
  let cause: unknown;
  for (const folder of folders()) {
    try {
      return writeIn(folder);
    } catch (error) {
      cause ??= error;
    }
  }
  throw new Error(`no record of the change can be kept in ${folders()[0]}: ${causeOf(cause)}`, { cause });
}

/** This user's journals whose process has gone. One that was cut short has no steps, since none was begun. */
export function abandonedJournals(): Journal[] {
  return folders()
    .flatMap((folder) => entriesOf(folder, () => undefined).files)
    .filter(isAbandoned)
    .flatMap((file) => {
      try {
        return { path: file, steps: v.parse(STEPS, JSON.parse(gunzipSync(fs.readFileSync(file)).toString())) };
      } catch (error) {
        return (error as NodeJS.ErrnoException).code?.startsWith('Z_') ? { path: file, steps: [] } : [];
      }
    });
}

/** Makes it this process's own. Undefined where another has been quicker. */
export function takeOver({ path: file, steps }: Journal): Journal | undefined {
  const own = newPathIn(path.dirname(file));
  try {
    fs.utimesSync(file, new Date(), new Date());
    fs.renameSync(file, own);
    return { path: own, steps };
  } catch {
    return undefined;
  }
}

const newPathIn = (folder: string): string => path.join(folder, `fix-${process.pid}-${randomUUID()}.gz`);

/** The second is for a user without a home, as in some containers. */
function folders(): string[] {
  const { XDG_STATE_HOME, LOCALAPPDATA, HOME } = process.env;
  const state = XDG_STATE_HOME || LOCALAPPDATA || (HOME && path.join(HOME, '.local', 'state'));
  const spare = path.join(os.tmpdir(), `faint-state-${process.getuid?.() ?? ''}`);
  return state ? [path.join(state, 'faint'), spare] : [spare];
}

function isAbandoned(file: string): boolean {
  const writer = Number(NAME.exec(path.basename(file))?.[1]);
  const status = statusOf(file);
  if (!writer || !status || status.uid !== (process.getuid?.() ?? status.uid)) return false;
  const age = Date.now() - status.mtimeMs;
  return writer === process.pid || age > Math.min(LONGEST_CHANGE_MS, os.uptime() * 1000) || !isRunning(writer);
}

function isRunning(id: number): boolean {
  try {
    return process.kill(id, 0);
  } catch {
    return false;
  }
}
