// Patterns of paths, in the syntax of .gitignore.

import path from 'node:path';

import ignore, { type Ignore } from 'ignore';

import { memoize } from '../base/memo';

export interface PatternList {
  /** Where the patterns start. They match nothing outside it. */
  readonly folder: string;
  readonly patterns: readonly string[];
}

export type EntryKind = 'file' | 'folder';

/** Patterns as people type them: a path such as `./vendor` or an absolute one, which starts at `base`, names just that entry. */
export function typedPatterns(folder: string, typed: readonly string[], base = folder): PatternList {
  const patterns = typed.flatMap((pattern) => {
    const negation = pattern.startsWith('!') ? '!' : '';
    const written = pattern.slice(negation.length);
    const isPath = path.isAbsolute(written) || /^\.\.?[\\/]/.test(written);
    const name = isPath ? nameIn(folder, path.resolve(base, written)) : undefined;
    // The pattern stays too, since a leading slash also anchors one at the folder.
    return name === undefined ? [pattern] : [pattern, `${negation}/${name}${written.endsWith('/') ? '/' : ''}`];
  });
  return { folder, patterns };
}

/** The last list that says anything about the path decides, so that a later one can take a match back with `!`. */
export function matches(lists: readonly PatternList[], entry: string, kind: EntryKind): boolean {
  for (const list of lists.toReversed()) {
    const name = nameIn(list.folder, entry);
    if (name === undefined) continue;
    const { ignored, unignored } = compile(list).test(kind === 'folder' ? `${name}/` : name);
    if (ignored || unignored) return ignored;
  }
  return false;
}

/** The list without its match of a folder, which would otherwise extend to all that the folder holds. */
export function sparing(list: PatternList, folder: string): PatternList {
  if (!matches([list], folder, 'folder')) return list;
  const literal = nameIn(list.folder, folder)?.replace(/[\\*?[\]]/g, '\\$&');
  return { ...list, patterns: [...list.patterns, `!/${literal}/`] };
}

function nameIn(folder: string, entry: string): string | undefined {
  const relative = path.relative(folder, entry);
  const segments = relative.split(path.sep);
  return relative === '' || segments[0] === '..' || path.isAbsolute(relative) ? undefined : segments.join('/');
}

const compile = memoize(({ patterns }: PatternList): Ignore =>
  ignore({ ignoreCase: false, allowRelativePaths: true }).add(patterns),
);
