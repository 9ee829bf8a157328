// Measures the built product from outside, beside the peers that are installed, and prints Markdown.

import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

import { Command, Option } from 'commander';

import { COMMAND } from '../cli/support';
import { SECTIONS } from './sections';

interface Options {
  readonly only?: string;
  readonly file?: readonly string[];
}

async function bench(folders: string[], { only, file = [] }: Options): Promise<void> {
  if (!fs.existsSync(COMMAND)) throw new Error('The product is not built. Run `npm run build` first.');
  // npm runs a script in the project's root, and keeps the user's folder in INIT_CWD.
  const absolute = (name: string) => path.resolve(process.env.INIT_CWD ?? '.', name);
  const inputs = { folders: folders.map(absolute), files: file.map(absolute) };
  console.log(`${hardware()} Times are medians.`);
  for (const [name, { title, rows }] of Object.entries(SECTIONS)) {
    if (only && only !== name) continue;
    console.log(`\n## ${title}\n`);
    let isHeading = true;
    for await (const cells of rows(inputs)) {
      printRow(cells);
      if (isHeading) printRow(cells.map(() => '---'));
      isHeading = false;
    }
  }
}

function hardware(): string {
  const processor = `${os.cpus()[0]?.model ?? 'An unknown processor'}, ${os.availableParallelism()} cores`;
  return `${processor}, ${(os.totalmem() / 2 ** 30).toFixed(0)} GB, ${os.type()} ${os.arch()}, Node ${process.version}.`;
}

const printRow = (cells: string[]): void => console.log(`| ${cells.join(' | ')} |`);

const command = new Command('npm run bench --')
  .argument('[folders...]', 'folders of C, for the sections edits and cold')
  .addOption(new Option('--only <name>', 'run one section').choices(Object.keys(SECTIONS)))
  .option('--file <files...>', 'the C files to edit, in place of the largest of each folder')
  .action(bench);
command.parseAsync().catch((error: Error) => command.error(`error: ${error.message}`));
