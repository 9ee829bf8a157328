// What the benchmark measures. A section yields the rows of one table, its heading first.

import fs from 'node:fs';
import path from 'node:path';

import { folderWith } from '../cli/support';
import {
  callChain,
  type Dialect,
  DIALECTS,
  longProcedure,
  manyGlobals,
  ordinaryProgram,
  recursiveComponent,
} from '../support/large-programs';
import { checkDeadStores, coldCheck, installed, medianTime } from './commands';
import { EDIT_KINDS, editTimes, FAINT_SERVER, GENERATED_EDIT_KINDS, lineToEdit, withEditor } from './editor';
import { killGenCosts } from './analyses';
import { engineCosts } from './engines';
import { exactTierCosts } from './traces';

export interface Inputs {
  readonly folders: readonly string[];
  /** The files to edit. If there are none, the largest of each folder. */
  readonly files: readonly string[];
}

type Rows = AsyncIterable<string[]> | Iterable<string[]>;

export const SECTIONS = {
  edits: { title: 'From an edit to its diagnostics', rows: edits },
  cold: { title: 'A cold check', rows: cold },
  scaling: { title: 'Ten times the lines', rows: scaling },
  memory: { title: 'Memory after many edits', rows: memory },
  shapes: { title: 'Shapes that hurt', rows: shapes },
  'kill-gen': { title: 'Kill/gen analyses, by size and threads', rows: killGenCosts },
  exact: { title: 'The exact tier, by shared variables and size', rows: exactTierCosts },
  engines: { title: 'Constraints against automata', rows: engineCosts },
} satisfies Record<string, { title: string; rows(inputs: Inputs): Rows }>;

const SHAPES = {
  'one function of 10,000 lines': (dialect) => longProcedure(dialect, 10_000),
  'a recursive component of 2,000': (dialect) => recursiveComponent(dialect, 2_000),
  'a call chain 10,000 deep': (dialect) => callChain(dialect, 10_000),
  '5,000 globals': (dialect) => manyGlobals(dialect, 5_000),
} satisfies Record<string, (dialect: Dialect) => string>;

const FILES_TO_EDIT_IN_A_FOLDER = 2;
const COST_HEADINGS = ['cold check', 'peak memory', ...GENERATED_EDIT_KINDS.map((kind) => `edit: ${kind}`)];

async function* edits({ folders, files }: Inputs): Rows {
  const clangd = installed('clangd');
  yield ['file', 'edit', 'Faint', clangd ?? 'clangd', 'ratio'];
  for (const file of files.length > 0 ? files : folders.flatMap(largestEditableFiles)) {
    const ours = await editTimes(FAINT_SERVER, file);
    const theirs = clangd ? await editTimes([clangd, '--background-index=false'], file) : [];
    yield* EDIT_KINDS.map((kind, index) => [path.basename(file), kind, ...compared(ours[index], theirs[index])]);
  }
}

/** Both tools get the same files: those at the top of the folder that Clang compiles without options. */
function* cold({ folders }: Inputs): Rows {
  const clang = installed('clang');
  yield ['folder', 'files', 'Faint', `${clang ?? 'clang'}, a file at a time`, 'ratio', 'peak memory of Faint'];
  for (const folder of folders) {
    const files = cFilesIn(folder).filter((file) => !clang || checkDeadStores(clang, file));
    if (files.length === 0) throw new Error(`Clang compiles no file of ${folder}.`);
    const ours = coldCheck(files);
    const theirs = clang ? medianTime(() => files.forEach((file) => checkDeadStores(clang, file))) : undefined;
    yield [path.basename(folder), `${files.length}`, ...compared(ours.milliseconds, theirs), megabytes(ours.bytes)];
  }
}

async function* scaling(): Rows {
  yield ['language', 'lines', ...COST_HEADINGS];
  for (const [language, dialect] of Object.entries(DIALECTS)) {
    const small = await costsOf(dialect, ordinaryProgram(dialect, 10_000));
    yield [language, '10,000', ...costCells(small)];
    const large = await costsOf(dialect, ordinaryProgram(dialect, 100_000));
    yield [language, '100,000', ...costCells(large)];
    yield [language, 'ratio', ...large.map((cost, index) => ratio(cost, small[index]))];
  }
}

/** Node counts the memory of WebAssembly as external. */
async function* memory(): Rows {
  yield ['language', 'memory', 'after 500 edits', 'after 5,000', 'ratio'];
  for (const [language, dialect] of Object.entries(DIALECTS)) {
    const [early, late] = await withEditor(FAINT_SERVER, saved(dialect, ordinaryProgram(dialect, 2_000)), async (editor) => {
      const afterMore = async (count: number) => {
        for (let edit = 0; edit < count; edit++) await editor.edit(EDIT_KINDS[edit % EDIT_KINDS.length]);
        return editor.memory();
      };
      return [await afterMore(500), await afterMore(4_500)];
    });
    const row = (name: string, from: number, to: number) => [language, name, megabytes(from), megabytes(to), ratio(to, from)];
    yield row('heap and wasm', early.heapUsed + early.external, late.heapUsed + late.external);
    yield row('resident', early.rss, late.rss);
  }
}

async function* shapes(): Rows {
  yield ['shape', 'language', ...COST_HEADINGS];
  for (const [shape, generate] of Object.entries(SHAPES)) {
    for (const [language, dialect] of Object.entries(DIALECTS)) {
      yield [shape, language, ...costCells(await costsOf(dialect, generate(dialect)))];
    }
  }
}

/** One for each of `COST_HEADINGS`. */
async function costsOf(dialect: Dialect, text: string): Promise<number[]> {
  const file = saved(dialect, text);
  const { milliseconds, bytes } = coldCheck([file]);
  return [milliseconds, bytes, ...(await editTimes(FAINT_SERVER, file, GENERATED_EDIT_KINDS))];
}

function saved({ extension }: Dialect, text: string): string {
  const name = `generated${extension}`;
  return path.join(folderWith({ [name]: text }), name);
}

function cFilesIn(folder: string): string[] {
  const names = fs.readdirSync(folder).filter((name) => name.endsWith('.c'));
  if (names.length === 0) throw new Error(`${folder} has no C file at its top.`);
  return names.map((name) => path.join(folder, name));
}

const largestEditableFiles = (folder: string): string[] =>
  cFilesIn(folder)
    .filter((file) => lineToEdit(fs.readFileSync(file, 'utf8')) !== undefined)
    .sort((a, b) => fs.statSync(b).size - fs.statSync(a).size)
    .slice(0, FILES_TO_EDIT_IN_A_FOLDER);

const costCells = ([check, bytes, ...editing]: number[]): string[] => [time(check), megabytes(bytes), ...editing.map(time)];
const compared = (ours: number, theirs?: number): string[] =>
  theirs === undefined ? [time(ours), 'not installed', ''] : [time(ours), time(theirs), ratio(ours, theirs)];
const time = (milliseconds: number): string => `${milliseconds.toFixed(milliseconds < 100 ? 1 : 0)} ms`;
const megabytes = (bytes: number): string => `${(bytes / 2 ** 20).toFixed(0)} MB`;
const ratio = (value: number, base: number): string => (value / base).toFixed(2);
