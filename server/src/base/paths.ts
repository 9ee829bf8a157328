import path from 'node:path';

/** The nearest first. */
export function foldersAbove(file: string): string[] {
  const folders = [path.dirname(file)];
  for (let parent; (parent = path.dirname(folders[folders.length - 1])) !== folders[folders.length - 1];) folders.push(parent);
  return folders;
}
