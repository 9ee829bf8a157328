// The flags of a compilation database that bear on preprocessing. Its commands are only split into words, never run.

import path from 'node:path';

import { parse as splitWords } from 'shell-quote';
import * as v from 'valibot';

export interface CompilerFlags {
  readonly includePaths: readonly string[];
  readonly defines: readonly string[];
  readonly forcedIncludes: readonly string[];
}

const ENTRIES = v.array(
  v.pipe(
    v.object({
      directory: v.string(),
      file: v.string(),
      command: v.optional(v.string()),
      arguments: v.optional(v.array(v.string())),
    }),
    v.check((entry) => entry.command !== undefined || entry.arguments !== undefined, 'An entry needs "command" or "arguments"'),
  ),
);

type Entry = v.InferOutput<typeof ENTRIES>[number];

/** An option with its value attached, or in the next word. */
const OPTION = /^(-I|-iquote|-D|-U|-imacros|--?include(?:=|(?![-\w])))(.*)$/s;

export class CompileCommands {
  private readonly byFile = new Map<string, Entry>();
  /** For each folder, the first entry at or below it. */
  private readonly byFolder = new Map<string, Entry>();

  /** Throws, with the cause, where the text is no compilation database. */
  constructor(text: string, file: string) {
    const { issues, output } = v.safeParse(ENTRIES, JSON.parse(text));
    if (issues) throw new Error(`${issues[0].message}, at ${v.getDotPath(issues[0]) ?? 'the top'}`);
    const entries = output.map((entry) => {
      const directory = path.resolve(path.dirname(file), entry.directory);
      return { ...entry, directory, file: path.resolve(directory, entry.file) };
    });
    for (const entry of entries.toReversed()) {
      this.byFile.set(entry.file, entry);
      for (const folder of foldersAbove(entry.file)) this.byFolder.set(folder, entry);
    }
  }

  /** A file without an entry, such as a header, takes the flags of its nearest neighbour. */
  flagsFor(file: string): CompilerFlags | undefined {
    const entry =
      this.byFile.get(file) ??
      foldersAbove(file)
        .map((folder) => this.byFolder.get(folder))
        .find(Boolean);
    return entry && flagsOf(entry);
  }
}

/** The nearest first. */
export function foldersAbove(file: string): string[] {
  const folders = [path.dirname(file)];
  for (let parent; (parent = path.dirname(folders[folders.length - 1])) !== folders[folders.length - 1];) folders.push(parent);
  return folders;
}

function flagsOf({ directory, command = '', arguments: words = wordsOf(command) }: Entry): CompilerFlags {
  const includePaths: string[] = [];
  const forcedIncludes: string[] = [];
  const defines = new Map<string, string>();
  for (let index = 0; index < words.length; index++) {
    const [, option, attached] = OPTION.exec(words[index]) ?? [];
    const value = option && (attached || words[++index]);
    if (!value) continue;
    if (option === '-D') defines.set(value.split(/[=(]/)[0], value);
    else if (option === '-U') defines.delete(value);
    else (option === '-I' || option === '-iquote' ? includePaths : forcedIncludes).push(path.resolve(directory, value));
  }
  return { includePaths, defines: [...defines.values()], forcedIncludes };
}

function wordsOf(command: string): string[] {
  // On Windows a backslash separates folders, and escapes only a quote.
  const escaped = path.sep === '\\' ? command.replace(/\\(?!")/g, '\\\\') : command;
  const words = splitWords(escaped, (name) => `$${name}`);
  return words.flatMap((word) => (typeof word === 'string' ? word : 'pattern' in word ? word.pattern : []));
}
