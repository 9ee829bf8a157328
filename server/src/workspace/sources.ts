import path from 'node:path';

import type { Host, Source } from '../languages/language';
import { CompileCommands, foldersAbove } from './compile-commands';
import type { Settings } from './settings';

export interface ConfiguredSource {
  readonly source: Source;
  /** The files that its configuration was looked for in. */
  readonly consulted: readonly string[];
  /** A sentence about a compilation database that is missing or broken. */
  readonly problem?: string;
}

const DATABASES = ['compile_commands.json', 'build/compile_commands.json'];

/** Puts a file's text together with how its build compiles it. */
export class Sources {
  private readonly databases = new Map<string, { readonly text: string; readonly content: CompileCommands | Error }>();

  constructor(private readonly host: Host) {}

  configure(file: string, text: string, settings: Settings): ConfiguredSource {
    const { compileCommands: named } = settings;
    const candidates = named ? [named] : foldersAbove(file).flatMap((folder) => DATABASES.map((name) => path.join(folder, name)));
    const found = candidates.findIndex((candidate) => this.host.read(candidate) !== undefined);
    const database = found >= 0 ? this.open(candidates[found]) : named ? new Error('it is not a readable file') : undefined;
    const flags = database instanceof CompileCommands ? database.flagsFor(file) : undefined;
    return {
      source: {
        path: file,
        text,
        includePaths: [...(flags?.includePaths ?? []), ...settings.includePaths],
        defines: [...(flags?.defines ?? []), ...settings.defines],
        forcedIncludes: flags?.forcedIncludes,
      },
      consulted: found >= 0 ? candidates.slice(0, found + 1) : candidates,
      problem: database instanceof Error ? `${candidates[Math.max(found, 0)]} cannot be used: ${database.message}.` : undefined,
    };
  }

  private open(file: string): CompileCommands | Error {
    const text = this.host.read(file) ?? '';
    let known = this.databases.get(file);
    if (known?.text !== text) this.databases.set(file, (known = { text, content: parse(text, file) }));
    return known.content;
  }
}

function parse(text: string, file: string): CompileCommands | Error {
  try {
    return new CompileCommands(text, file);
  } catch (error) {
    return error as Error;
  }
}
