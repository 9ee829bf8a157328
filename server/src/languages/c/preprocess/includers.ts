// A file that another includes shares its statics with all else that the other reads.

import { memoize } from '../../../base/memo';
import { withoutComments } from '../syntax/comments';
import { NON_LOCAL_JUMPS } from '../library/library';
import { Notes } from './notes';
import type { HeaderSearch, SourceFile } from './headers';
import { tokensOf } from './lexer';
import { parseMacro } from './macros';
import { possibleIncludesIn } from './possible-includes';

/** What follows `.` or `->` is a member, but not after `...` or in `n-->limit`. A number may be pasted into a name. */
const WORD = /(?<![\w$]|(?<!\.)\.|(?<!-)->)[\w$]+/g;
const DEFINITION = /#[ \t]*define\b(?:\\\r?\n|.)*/g;

/** What the includers of a file mention, and what they include besides it and the headers that it has `read` itself. */
export function mentionsRound(includers: readonly SourceFile[], read: ReadonlySet<string>, search: HeaderSearch): Notes[] {
  const files = new Set(includers);
  for (const file of files) {
    for (const { name, isQuoted } of wordsOf(file).includes) {
      const included = search.resolve({ includer: file.path, name, isQuoted, isNext: false });
      if (typeof included !== 'string' && !read.has(included.path)) files.add(included);
    }
  }
  return [...files].map((file) => wordsOf(file).notes);
}

const wordsOf = memoize(({ text, doubtfulBackslash }: SourceFile) => {
  const code = withoutComments(text);
  const notes = new Notes();
  notes.mention(code.match(WORD) ?? []);
  // What looks like the second line of a comment may be code.
  notes.mentionsAnything = doubtfulBackslash !== undefined;
  if (code.includes('##')) notes.pastes = (code.match(DEFINITION) ?? []).flatMap(pastesIn);
  // Such a jump lands in code that is not analysed, as one to any other file does.
  for (const jump of NON_LOCAL_JUMPS) notes.mentions.delete(jump);
  return { notes, includes: possibleIncludesIn(code) };
});

/** For each run such as `get_ ## name`, the form of its results: a parameter may stand for anything. */
function pastesIn(definition: string): RegExp[] {
  const macro = definition.includes('##') ? parseMacro(tokensOf(definition).slice(2), false) : undefined;
  const parts = macro?.body.map(({ text }) => (macro.parameters?.includes(text) ? '.*' : text.replace(/[^\w#]/g, ' '))) ?? [];
  const runs = parts.join(' ').match(/\S+(?: ## \S+)+/g) ?? [];
  return runs.map((run) => new RegExp(`^${run.replaceAll(' ## ', '').replace(/(\.\*)+/g, '.*')}$`));
}
