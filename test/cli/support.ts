import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

export const COMMAND = path.resolve(__dirname, '../../dist/faint.js');

/** A temporary folder with these files, which is removed when the tests end. */
export function folderWith(files: Record<string, string | Buffer>): string {
  const folder = fs.mkdtempSync(path.join(parentFolder(), 'case-'));
  for (const [name, contents] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), contents);
  }
  return folder;
}

/** Runs the built command. */
export function faint(folder: string, ...args: string[]) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [COMMAND, ...args], { cwd: folder, encoding: 'utf8' });
  return { status, stdout, stderr };
}

let parent: string | undefined;

function parentFolder(): string {
  if (parent) return parent;
  const created = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'faint-test-')));
  process.on('exit', () => fs.rmSync(created, { recursive: true, force: true }));
  return (parent = created);
}
