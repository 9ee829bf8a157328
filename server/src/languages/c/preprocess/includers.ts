// A file that another includes shares its statics and macros with all else that the other reads.

import { memoize } from '../../../base/memo';
import { codeOf } from '../../foreign';
import { NON_LOCAL_JUMPS } from '../library/library';
import { Notes } from './notes';
import type { HeaderSearch, Resolution } from './headers';
import type { SourceFile } from './source-file';
import { tokensOf } from './lexer';
import { parseMacro } from './macros';
import { possibleIncludesIn } from './possible-includes';

/** What follows `.` or `->` is a member, but not after `...` or in `n-->limit`. A number may be pasted into a name. */
const WORD = /(?<![\w$]|(?<!\.)\.|(?<!-)->)[\w$]+/g;
const DEFINITION = /#[ \t]*define\b(?:\\\r?\n|.)*/g;

const DEFINED_NAME = /(?<=#[ \t]*define(?:[ \t]|\\\r?\n)+)[\w$]+/g;
const COMPUTED_INCLUDE = /(?<=#[ \t]*include[ \t]+)[\w$]+/g;

export const INCLUDING_FILE = 'the including file';

/** The includers of a file, and all that they may include. */
export class Surroundings {
  /** Before the file, they may read text that cannot be found, and so define any macro. */
  readonly hasMissingText: boolean;
  private readonly files: readonly SourceFile[];
  /** Those that may be read before the file. */
  private readonly earlier: readonly SourceFile[];

  constructor(path: string, search: HeaderSearch) {
    const includers = search.includersOf(path);
    const includesOf = memoize((file: SourceFile): Resolution[] => includesIn(file).map((request) => search.resolve(request)));
    const leadsToFile = (included: Resolution): boolean =>
      isFile(included) && (included.path === path || includers.includes(included));
    const earlierIncludesOf = (file: SourceFile): Resolution[] => {
      const last = includers.includes(file) ? includesOf(file).findLastIndex(leadsToFile) : -1;
      return last < 0 ? includesOf(file) : includesOf(file).slice(0, last);
    };
    this.files = closureOf(includers, includesOf);
    this.earlier = closureOf(includers, earlierIncludesOf);
    this.hasMissingText = this.earlier.some(
      (file) =>
        earlierIncludesOf(file).includes('missing') ||
        file.doubtfulBackslash !== undefined ||
        wordsOf(file).computedIncludes.some((macro) => this.definersOf(macro).length > 0),
    );
  }

  get isEmpty(): boolean {
    return this.files.length === 0;
  }

  /** The paths of those that may define a macro before the file is read. */
  definersOf(macro: string): string[] {
    return this.earlier.filter((file) => wordsOf(file).macros.has(macro)).map(({ path }) => path);
  }

  /** What they mention, but for the files that the included one has `read` itself. */
  mentionsBeside(read: ReadonlyMap<string, unknown>): Notes[] {
    return this.files.filter(({ path }) => !read.has(path)).map((file) => wordsOf(file).notes);
  }
}

const isFile = (resolution: Resolution): resolution is SourceFile => typeof resolution !== 'string';

function closureOf(roots: readonly SourceFile[], includesOf: (file: SourceFile) => readonly Resolution[]): SourceFile[] {
  const files = new Set(roots);
  for (const file of files) for (const included of includesOf(file)) if (isFile(included)) files.add(included);
  return [...files];
}

/** The edited file is among those that its includer reads, and only this is asked of it. */
const includesIn = memoize(({ path, text }: SourceFile) =>
  possibleIncludesIn(codeOf(path, text)).map(({ name, isQuoted }) => ({ includer: path, name, isQuoted, isNext: false })),
);

const wordsOf = memoize(({ path, text, doubtfulBackslash }: SourceFile) => {
  const code = codeOf(path, text);
  const notes = new Notes();
  notes.mention(code.match(WORD) ?? []);
  // What looks like the second line of a comment may be code.
  notes.mentionsAnything = doubtfulBackslash !== undefined;
  if (code.includes('##')) notes.pastes = (code.match(DEFINITION) ?? []).flatMap(pastesIn);
  // Such a jump lands in code that is not analysed, as one to any other file does.
  for (const jump of NON_LOCAL_JUMPS) notes.mentions.delete(jump);
  const [macros, computedIncludes] = [new Set(code.match(DEFINED_NAME)), code.match(COMPUTED_INCLUDE) ?? []];
  return { notes, macros, computedIncludes };
});

/** For each run such as `get_ ## name`, the form of its results: a parameter may stand for anything. */
function pastesIn(definition: string): RegExp[] {
  const macro = definition.includes('##') ? parseMacro(tokensOf(definition).slice(2), false) : undefined;
  const parts = macro?.body.map(({ text }) => (macro.parameters?.includes(text) ? '.*' : text.replace(/[^\w#]/g, ' '))) ?? [];
  const runs = parts.join(' ').match(/\S+(?: ## \S+)+/g) ?? [];
  return runs.map((run) => new RegExp(`^${run.replaceAll(' ## ', '').replace(/(\.\*)+/g, '.*')}$`));
}
