// Where a build looks for a header. Paths alone decide that, so it is worked out once for all files and all their versions.

import { dirname, isAbsolute, relative, resolve, sep } from 'node:path';

import { memoize } from '../../../base/memo';
import { foldersAbove } from '../../../base/paths';
import type { CompilerFlags } from '../../compiler-flags';
import { STANDARD_HEADERS } from '../library/library';

export interface IncludeRequest {
  readonly includer: string;
  readonly name: string;
  readonly isQuoted: boolean;
  /** `#include_next`, which goes on behind the folder that gave the includer. */
  readonly isNext: boolean;
  /** For that, the name by which the includer was found in a folder of the search. It is empty where it lay beside its own. */
  readonly includerName?: string;
}

/** The paths to try for one request, each list in order. */
export interface Candidates {
  /** In the folders that the flags name. Where the name has a `..`, the folder comes along as a compiler spells it. */
  readonly inFolders: readonly { readonly path: string; readonly spelledFolder?: string }[];
  /** Where those lack it, the table of the standard library stands for it. */
  readonly isStandard: boolean;
  /** How the paths of its namesakes in the project end. An installed library does not include the project's files. */
  readonly ending: string | undefined;
  /** Where a build would have a namesake: in a folder above the includer, or in the `include/` of one. */
  nearby(): readonly string[];
  readonly inLibraries: readonly string[];
}

/** What only libc's own headers are meant to include. The table stands for all of it. */
const LIBC_INTERNAL = /^(?:bits\/|gnu\/|(?:features(?:-time64)?|stdc-predef|sys\/cdefs|sys\/_\w+|_\w+)\.h$|sys\/_types\/)/;

export class IncludePaths {
  private readonly quoteFolders: readonly string[];
  private readonly angleFolders: readonly string[];
  private readonly afterFolders: readonly string[];
  private readonly systemFolders: readonly string[];
  private readonly looksBeside: boolean;

  constructor(
    { quotePaths, includePaths, systemPaths, afterPaths, skipsIncludersFolder }: CompilerFlags,
    private readonly libraryFolders: readonly string[],
  ) {
    // A compiler ignores -I for a folder that is also a system folder.
    const ordinary = includePaths.filter((folder) => !systemPaths.includes(folder) && !afterPaths.includes(folder));
    this.looksBeside = !skipsIncludersFolder;
    this.angleFolders = [...new Set([...ordinary, ...systemPaths, ...afterPaths])];
    this.quoteFolders = [...quotePaths, ...this.angleFolders];
    this.afterFolders = afterPaths.filter((folder) => !systemPaths.includes(folder));
    this.systemFolders = [...systemPaths, ...afterPaths, ...libraryFolders];
  }

  /** The name of the installed library that a header belongs to: its own, or that of its folder. */
  libraryOf(path: string): string | undefined {
    const folder = this.systemFolders.findLast((each) => liesIn([each], path));
    return folder && relative(folder, path).split(sep)[0];
  }

  readonly candidatesFor = memoize((request: IncludeRequest): Candidates => {
    const { includer, name, isNext } = request;
    const isInternal = LIBC_INTERNAL.test(name);
    const ending = name.replace(/^(?:\.\.?\/)+/, '');
    const goesUp = name.split('/').includes('..') && !isAbsolute(name);
    const installed = isInternal ? [] : this.libraryFolders.map((folder) => resolve(folder, name));
    return {
      inFolders: this.foldersFor(request)
        .map((folder) => ({ path: resolve(folder, name), spelledFolder: goesUp ? folder + sep + dirname(name) : undefined }))
        .filter(({ path }) => mayLeadTo(request, path)),
      isStandard: STANDARD_HEADERS.has(name) || (isInternal && liesIn(this.systemFolders, includer)),
      ending: liesIn(this.libraryFolders, includer) ? undefined : ending,
      nearby: memoize(() =>
        foldersAbove(includer).flatMap((folder) => [resolve(folder, ending), resolve(folder, 'include', ending)]),
      ),
      inLibraries: isNext ? installed.slice(installed.indexOf(includer) + 1) : installed,
    };
  });

  /** The index of the folder that gave the includer, or -1. Where its name is not known, it is mostly the one that it includes. */
  private folderOfIncluder({ includer, name, includerName = name }: IncludeRequest): number {
    if (includerName === '') return -1;
    const index = this.quoteFolders.findLastIndex((folder) => resolve(folder, includerName) === includer);
    return index >= 0 ? index : this.quoteFolders.lastIndexOf(dirname(includer));
  }

  private foldersFor(request: IncludeRequest): readonly string[] {
    const { includer, name, isQuoted, isNext } = request;
    const own = isNext ? this.folderOfIncluder(request) : -1;
    const beside = this.looksBeside ? [dirname(includer)] : [];
    const folders =
      own >= 0 ? this.quoteFolders.slice(own + 1) : isQuoted ? [...beside, ...this.quoteFolders] : this.angleFolders;
    const after = folders.findIndex((folder) => this.afterFolders.includes(folder) && folder !== dirname(includer));
    return after >= 0 && STANDARD_HEADERS.has(name) ? folders.slice(0, after) : folders;
  }
}

/** Only a plain `#include "…"` can give its own file. */
const mayLeadTo = ({ includer, isQuoted, isNext }: IncludeRequest, path: string): boolean =>
  path !== includer || (isQuoted && !isNext);

const liesIn = (folders: readonly string[], path: string): boolean => folders.some((folder) => path.startsWith(folder + sep));
