// Which files make up a project.

import path from 'node:path';

import { foldersAbove } from '../base/paths';
import { isProjectPath } from '../languages';
import type { Host } from '../languages/language';
import type { Extent } from '../project/link';
import { matches } from '../workspace/patterns';
import { PROJECT_FILE, type Settings } from '../workspace/settings';
import { filesUnder, isRepository, statusOf } from './folders';
import { GitIgnore } from './git-ignore';

/** The repository, or else the folder of the nearest project file, or else the folder itself. */
export function projectRootOf(folder: string): string {
  const upwards = [folder, ...foldersAbove(folder)];
  return upwards.find(isRepository) ?? upwards.find((each) => statusOf(path.join(each, PROJECT_FILE))) ?? folder;
}

export const extentOf = ({ wholeProgram }: Settings): Extent => (wholeProgram ? 'whole program' : 'project');

/** Its C files, and the text in other languages that may use them. In a whole program, a generated file that git ignores counts. */
export function sourcesOfProject(
  disk: Host,
  root: string,
  extent: Extent,
  onUnreadable: (folder: string, error: unknown) => void,
): string[] {
  const gitIgnore = new GitIgnore(disk, root);
  const enters = (folder: string): boolean => extent === 'whole program' || !gitIgnore.ignores(folder, 'folder');
  return [...filesUnder(root, onUnreadable, enters)].filter(isProjectPath).sort();
}

/**
 * Whether outside code may use what a file of a whole program declares. A file that is checked need not share that setting, as
 * where a library has a project file of its own.
 */
export function isPublicFile(file: string, root: string, { publicHeaders, wholeProgram }: Settings, isChecked: boolean): boolean {
  if (isChecked && !wholeProgram) return true;
  const patterns = publicHeaders.length > 0 ? publicHeaders : [{ folder: root, patterns: ['include/'] }];
  return path.extname(file) !== '.c' && matches(patterns, file, 'file');
}
