// The format of a baseline on disk, which docs/ci.md describes.

import nodePath from 'node:path';

import * as v from 'valibot';

import { realPathOf } from './earlier-files';
import { causeOf } from './errors';
import { replacementOf, replaceFiles, writeAtomically } from './file-writes';
import { readTextFile, type TextFile } from './text-file';

export type Entry = v.InferOutput<typeof ENTRY>;

export interface StoredBaseline {
  readonly file: TextFile;
  readonly entries: readonly Entry[];
}

const VERSION = 1;

const ENTRY = v.object({
  path: v.string(),
  procedure: v.optional(v.string()),
  rule: v.string(),
  variable: v.optional(v.string()),
  hash: v.string(),
  count: v.pipe(v.number(), v.integer(), v.minValue(1)),
});

const HEADER = v.object({ version: v.number() });
const CONTENTS = v.object({ findings: v.array(ENTRY) });

/** A baseline does not tell findings with the same key apart. The file is sorted by key. */
export const keyOf = ({ path, procedure, rule, variable, hash }: Entry): string =>
  [path, procedure, rule, variable, hash].join('\0');

/** How a baseline spells a file. Symbolic links are resolved, so it does not depend on how either was reached. */
export const storedPathOf = (baseline: string, file: string): string =>
  nodePath
    .relative(realPathOf(nodePath.dirname(baseline)), realPathOf(file))
    .split(nodePath.sep)
    .join('/');

export function readBaseline(path: string): StoredBaseline {
  const file = readTextFile(path);
  return { file, entries: parseBaseline(file.text) };
}

/** Throws, with the cause, where the text is not a baseline of a known version. */
export function parseBaseline(text: string): Entry[] {
  const json = parseJson(text);
  const { version } = validated(HEADER, json);
  if (version !== VERSION) throw new Error(`it has format version ${version}, and this Faint reads only version ${VERSION}`);
  return validated(CONTENTS, json).findings;
}

/** Writes all at once or not at all. Each entry has a line of its own, so that changes merge well. */
export function writeBaseline(path: string, entries: readonly Entry[], earlier?: StoredBaseline): void {
  const sorted = entries.toSorted((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1));
  const lines = sorted.map((entry) => `\n    ${JSON.stringify(entry)}`);
  const text = `{\n  "version": ${VERSION},\n  "findings": [${lines.join(',')}\n  ]\n}\n`;
  if (earlier) replaceFiles([replacementOf(earlier.file, text)]);
  else writeAtomically(path, Buffer.from(text));
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new Error(`it is not JSON: ${causeOf(error)}`, { cause: error });
  }
}

function validated<Schema extends v.GenericSchema>(schema: Schema, json: unknown): v.InferOutput<Schema> {
  const { issues, output } = v.safeParse(schema, json);
  if (issues) throw new Error(`it is not a baseline: ${issues[0].message}, at ${v.getDotPath(issues[0]) ?? 'the top'}`);
  return output;
}
