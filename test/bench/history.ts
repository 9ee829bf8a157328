// Recall on stores that the maintainers of real projects removed later. Each row of the table names a commit, and a store in
// its parent. That tree is checked by the built command, with no set-up. The kinds in `history.tsv` are model-labelled.

import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

import { Command } from 'commander';

import type { CheckReport, ReportedFinding } from '../../server/src/cli/report';
import { causeOf } from '../../server/src/host/errors';
import { COMMAND, folderWith } from '../cli/support';

const COLUMNS = ['repo', 'commit', 'file', 'line', 'target', 'kind'] as const;
type Row = Record<(typeof COLUMNS)[number], string>;

type Finding = ReportedFinding & { readonly assumes?: string };

/** The kind of a store that is read after all, so that a finding on it is false. */
const NEEDED = 'needed';
const USELESS_STORE_RULES = ['dead-assignment', 'faint-assignment', 'defensive-assignment'];
/** These report a declaration, and list its stores as related locations. */
const DECLARATION_RULES = ['unread-member', 'unread-global'];
const MAX_OUTPUT = 2 ** 30;

const command = new Command('bench:history')
  .argument('<rows>', `a table with tabs, and the columns ${COLUMNS.join(', ')}`)
  .argument('<clones>', 'a folder with a clone of each repository, as OWNER+NAME or OWNER+NAME/repo')
  .option('--only <kinds>', 'the kinds of row to check, with commas between them', (text) => text.split(','))
  .action(run);
command.parseAsync().catch((error) => command.error(causeOf(error)));

function run(table: string, clones: string, { only }: { only?: string[] }): void {
  const rows = readRows(table).filter(({ kind }) => !only || only.includes(kind));
  if (rows.length === 0) throw new Error('there is no row to check');
  const tallies: Record<string, { rows: number; reported: number; 'with assumes': number }> = {};
  for (const row of rows) {
    const findings = findingsOn(row, clones);
    const isReported = findings.length > 0;
    const tally = (tallies[row.kind] ??= { rows: 0, reported: 0, 'with assumes': 0 });
    tally.rows++;
    if (isReported) tally.reported++;
    if (isReported && findings.every(({ assumes }) => assumes)) tally['with assumes']++;
    if (isReported === (row.kind === NEEDED))
      console.log(
        `${isReported ? 'false' : 'missed'}: ${row.kind} ${row.repo} ${row.commit}^ ${row.file}:${row.line} ${row.target}`,
      );
  }
  const percentOf = ({ rows, reported }: (typeof tallies)[string]): number => Math.round((100 * reported) / rows);
  console.table(Object.fromEntries(Object.entries(tallies).map(([kind, tally]) => [kind, { ...tally, '%': percentOf(tally) }])));
}

function readRows(table: string): Row[] {
  const lines = fs.readFileSync(table, 'utf8').trim().split(/\r?\n/);
  const [header, ...rows] = lines.map((line) => line.split('\t'));
  return rows.map((cells, index) => {
    const row = Object.fromEntries(header.map((name, column) => [name, cells[column]]));
    const missing = COLUMNS.find((name) => !row[name]);
    if (missing) throw new Error(`line ${index + 2} of ${table} has no ${missing}`);
    return row as Row;
  });
}

function findingsOn(row: Row, clones: string): Finding[] {
  const tree = treeBefore(row, clones);
  try {
    const { files } = check(tree, needsWholeTree(row, tree) ? '.' : row.file);
    return files.flatMap((file) => file.findings.filter((finding) => isAbout(row, finding, file.path)));
  } finally {
    fs.rmSync(tree, { recursive: true });
  }
}

/** A temporary folder with the C files of the commit's parent. It is a repository, so that Faint finds the project's root. */
function treeBefore({ repo, commit }: Row, clones: string): string {
  const clone = path.resolve(clones, repo.replace('/', '+'));
  const gitFolder = ['.git', 'repo', '.'].map((name) => path.join(clone, name)).find((each) => fs.existsSync(`${each}/HEAD`));
  if (!gitFolder) throw new Error(`${clone} is not a clone of ${repo}`);
  const archive = execFileSync('git', ['--git-dir', gitFolder, 'archive', '--', `${commit}^`, '*.c', '*.h'], {
    maxBuffer: MAX_OUTPUT,
  });
  const tree = folderWith({});
  execFileSync('tar', ['-x', '-f', '-', '-C', tree], { input: archive });
  execFileSync('git', ['init', '--quiet', tree]);
  return tree;
}

/** Whether a member or a global is read shows only in all files together. */
function needsWholeTree({ kind, file, line, target }: Row, tree: string): boolean {
  if (kind !== NEEDED) return kind === 'member' || kind === 'global';
  const text = fs.readFileSync(path.join(tree, file), 'latin1').split('\n')[Number(line) - 1];
  return new RegExp(`(\\.|->)${target}\\b`).test(text);
}

function check(tree: string, input: string): CheckReport {
  const args = [COMMAND, 'check', '--no-cache', input, '--format', 'json'];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: tree, encoding: 'utf8', maxBuffer: MAX_OUTPUT });
  // A failure must not count as a miss, nor as a needed store that was rightly left alone.
  if ((status !== 0 && status !== 1) || !stdout) throw new Error(`faint check ${input} failed: ${stderr.trim()}`);
  return JSON.parse(stdout);
}

function isAbout(row: Row, { rule, variable, line, related = [] }: Finding, file: string): boolean {
  if (!variable?.split(/\W+/).includes(row.target)) return false;
  const isAtRow = (place: { path: string; line: number }): boolean =>
    path.normalize(place.path) === path.normalize(row.file) && place.line === Number(row.line);
  if (DECLARATION_RULES.includes(rule)) return related.some(isAtRow);
  const rules = row.kind === 'same-value' ? ['redundant-assignment'] : USELESS_STORE_RULES;
  return rules.includes(rule) && isAtRow({ path: file, line });
}
