// A compilation database. Its commands are only split into words, never run.

import path from 'node:path';

import * as v from 'valibot';

import type { CompilerFlags } from '../languages/compiler-flags';
import type { Host } from '../languages/language';
import { obtain } from '../base/collections';
import { foldersAbove } from '../base/paths';
import { posixWords, windowsWords } from './command-words';
import { flagsOf } from './compiler-options';
import { parseJson } from './json';

/** One way in which the build compiles a file. */
export interface Compilation {
  readonly flags: CompilerFlags;
  /** Those that were read, or tried in vain. */
  readonly responseFiles: readonly string[];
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

/** For one command. It ends a cycle too. */
const MAX_RESPONSE_FILES = 100;

const wordsOf = path.sep === '\\' ? windowsWords : posixWords;

export class CompileCommands {
  /** Both maps go by paths without links, since the build and the user may reach a folder in different ways. */
  private readonly byFile = new Map<string, Entry[]>();
  /** For each folder, the first entry at or below it. */
  private readonly byFolder = new Map<string, Entry>();
  private readonly realPaths = new Map<string, string>();

  /** Throws, with the cause, where the text is no compilation database. */
  constructor(
    text: string,
    file: string,
    private readonly host: Host,
  ) {
    const { issues, output } = v.safeParse(ENTRIES, parseLargeJson(text));
    if (issues) throw new Error(`${issues[0].message}, at ${v.getDotPath(issues[0]) ?? 'the top'}`);
    for (const written of output) {
      const directory = this.resolve(path.dirname(file), written.directory);
      const entry = { ...written, directory, file: this.resolve(directory, written.file) };
      const key = this.inRealFolder(entry.file);
      obtain(this.byFile, key, () => []).push(entry);
      if (!this.byFolder.has(path.dirname(key)))
        for (const folder of foldersAbove(key)) obtain(this.byFolder, folder, () => entry);
    }
  }

  /** One for each entry of the file, in their order. A file without any, such as a header, takes its nearest neighbour's. */
  compilationsOf(file: string): Compilation[] {
    const key = this.inRealFolder(file);
    const neighbours = (): Entry[] => foldersAbove(key).flatMap((folder) => this.byFolder.get(folder) ?? []);
    const entries = this.byFile.get(key) ?? this.byFile.get(this.realPath(file)) ?? neighbours().slice(0, 1);
    return entries.map((entry) => this.compilationOf(entry));
  }

  private compilationOf({ directory, file, command = '', arguments: words = wordsOf(command) }: Entry): Compilation {
    const resolve = (written: string): string => this.resolve(directory, written);
    const responseFiles: string[] = [];
    const unreadFiles: { name: string; fault: string }[] = [];
    const expand = (word: string): string[] => {
      if (!word.startsWith('@')) return [word];
      const responseFile = resolve(word.slice(1));
      const isPastLimit = responseFiles.push(responseFile) > MAX_RESPONSE_FILES;
      const text = isPastLimit ? undefined : this.host.read(responseFile);
      if (text !== undefined) return wordsOf(text).flatMap(expand);
      const fault = isPastLimit
        ? `its command reads more than the limit of ${MAX_RESPONSE_FILES} response files`
        : (this.host.faultOf(responseFile) ?? 'there is no such response file');
      unreadFiles.push({ name: `@${responseFile}`, fault });
      return [];
    };
    const flags = flagsOf({ words: words.flatMap(expand), directory, file, resolve });
    return { flags: { ...flags, unreadFiles }, responseFiles };
  }

  /** `..` leads up from where a link points. Where that makes no difference, the path stays as the editor may know it. */
  private resolve(folder: string, written: string): string {
    const plain = path.resolve(folder, written);
    if (!written.includes('..')) return plain;
    const { root } = path.parse(written);
    const step = (reached: string, name: string): string => path.join(name === '..' ? this.realPath(reached) : reached, name);
    const followed = path.resolve(written.slice(root.length).split(/[\\/]/).reduce(step, path.resolve(folder, root)));
    return followed === plain || this.inRealFolder(followed) === this.inRealFolder(plain) ? plain : followed;
  }

  private inRealFolder(file: string): string {
    return path.join(this.realPath(path.dirname(file)), path.basename(file));
  }

  private realPath(file: string): string {
    return obtain(this.realPaths, file, () => this.host.realPath(file));
  }
}

/** The built-in parser is much faster, but takes no trailing comma and names no line. */
function parseLargeJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return parseJson(text);
  }
}
