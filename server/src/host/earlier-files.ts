// Lets the process see some files as they were at an earlier time. They keep their paths, so that include folders,
// compilation databases and files that a build made all work as they do today.

import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { getEnvironmentData, setEnvironmentData } from 'node:worker_threads';

import { obtain } from '../base/collections';

/** By their real paths, the files that were different. One without bytes was not there. */
export type EarlierFiles = ReadonlyMap<string, Buffer | undefined>;

interface View {
  /** Where on disk to look instead, for those files and for the folders that have gone. */
  readonly standIns: Map<string, string>;
  /** By folder, the names of the entries that have stand-ins. */
  readonly names: Map<string, Set<string>>;
}

const KEY = 'earlier files';

/** A worker thread starts with the view of its parent. */
let view = getEnvironmentData(KEY) as View | false | undefined;

/** While the action runs, `host/` reads and lists the earlier files. Nothing else may run meanwhile. */
export async function withEarlierFiles<Result>(files: EarlierFiles, action: () => Promise<Result>): Promise<Result> {
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'faint-'));
  try {
    setEnvironmentData(KEY, (view = viewOf(files, scratch)));
    return await action();
  } finally {
    setEnvironmentData(KEY, (view = false));
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}

/** The path at which to read a file or a folder. */
export const onDisk = (file: string): string => (view && view.standIns.get(realPathOf(file))) || file;

/** The names in a folder for which a listing of the disk does not hold. */
export const changedNamesIn = (folder: string): ReadonlySet<string> | undefined =>
  view ? view.names.get(realPathOf(folder)) : undefined;

/** Resolves the symbolic links in as much of a path as exists. */
export function realPathOf(file: string): string {
  try {
    return fs.realpathSync.native(file);
  } catch {
    const [folder, name] = [path.dirname(path.resolve(file)), path.basename(path.resolve(file))];
    return name === '' ? folder : path.join(realPathOf(folder), name);
  }
}

function viewOf(files: EarlierFiles, scratch: string): View {
  const made: View = { standIns: new Map(), names: new Map() };
  const add = (entry: string): string => {
    const standIn = path.join(scratch, String(made.standIns.size));
    made.standIns.set(entry, standIn);
    obtain(made.names, path.dirname(entry), () => new Set()).add(path.basename(entry));
    return standIn;
  };
  for (const [file, bytes] of files) if (!bytes) add(file);
  for (const [file, bytes] of files) {
    if (!bytes) continue;
    fs.writeFileSync(add(file), bytes);
    for (let folder = path.dirname(file); !isFolder(made.standIns.get(folder) ?? folder); folder = path.dirname(folder))
      fs.mkdirSync(obtain(made.standIns, folder, () => add(folder)));
  }
  return made;
}

const isFolder = (entry: string): boolean => fs.existsSync(entry) && fs.statSync(entry).isDirectory();
