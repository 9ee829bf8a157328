// What a file may include, told without preprocessing it. It errs towards too many.

export interface PossibleInclude {
  readonly name: string;
  readonly isQuoted: boolean;
}

const INCLUDE = /#[ \t]*include[ \t]*(?:"(?<quoted>[^"\r\n]+)"|<(?<angled>[^>\r\n]+)>|\w+\([ \t]*(?<spelt>[\w./-]+)[ \t]*\))/;
/** For a later `#include MACRO`. */
const DEFINITION = /#[ \t]*define[ \t]+\w+[ \t]+["<]?(?<defined>[\w./-]+\.(?:c|h|inc))\b/;
const EITHER = new RegExp(`${INCLUDE.source}|${DEFINITION.source}`, 'g');

export function possibleIncludesIn(text: string): PossibleInclude[] {
  return [...text.matchAll(EITHER)].map(({ groups: { quoted, angled, spelt, defined } = {} }) => ({
    name: quoted ?? angled ?? spelt ?? defined,
    isQuoted: angled === undefined,
  }));
}
