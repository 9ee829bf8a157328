import path from 'node:path';

import { foldersAbove } from '../base/paths';
import { type CompilerFlags, type MacroFlag, NO_FLAGS } from '../languages/compiler-flags';
import type { Host, Source } from '../languages/language';
import { CompileCommands } from './compile-commands';
import type { Settings } from './settings';

export interface ConfiguredSource {
  /** The file, with the flags of each entry for one of its paths in the compilation database, and the settings. */
  readonly source: Source;
  /** The files that its configuration was looked for in. */
  readonly configurationFiles: readonly string[];
  /** A sentence about a compilation database that is missing or broken. */
  readonly problem?: string;
}

const DATABASES = ['compile_commands.json', 'build/compile_commands.json'];

/** Puts a file's text together with how its build compiles it. */
export class Sources {
  private readonly databases = new Map<string, { readonly text: string; readonly content: CompileCommands | Error }>();

  constructor(private readonly host: Host) {}

  configure(file: string, text: string, settings: Settings): ConfiguredSource {
    const { encoding } = settings;
    const { builds, configurationFiles, problem } = this.buildsOf(file, settings);
    for (const other of this.host.otherPathsOf(file, encoding)) {
      const ofOther = this.buildsOf(other, settings);
      builds.push(...ofOther.builds.map((flags) => ({ ...flags, compiledAs: other })));
      configurationFiles.push(other, ...ofOther.configurationFiles);
    }
    const [flags, ...otherFlags] = builds;
    return { source: { path: file, text, flags, otherFlags, encoding }, configurationFiles, problem };
  }

  private buildsOf(
    file: string,
    settings: Settings,
  ): { builds: CompilerFlags[]; configurationFiles: string[]; problem?: string } {
    const named = settings.compileCommands;
    const candidates = named ? [named] : foldersAbove(file).flatMap((folder) => DATABASES.map((name) => path.join(folder, name)));
    const found = candidates.findIndex((candidate) => this.open(candidate));
    const database = found >= 0 ? this.open(candidates[found]) : named ? new Error('it is not a readable file') : undefined;
    const compilations = database instanceof CompileCommands ? database.compilationsOf(file) : [];
    const ofBuild = compilations.length > 0 ? compilations.map(({ flags }) => flags) : [NO_FLAGS];
    return {
      builds: ofBuild.map((each) => withSettings(each, settings)),
      configurationFiles: [
        ...(found >= 0 ? candidates.slice(0, found + 1) : candidates),
        ...compilations.flatMap(({ responseFiles }) => responseFiles),
      ],
      problem: database instanceof Error ? `${candidates[Math.max(found, 0)]} cannot be used: ${database.message}.` : undefined,
    };
  }

  /** Undefined where there is no such file. */
  private open(file: string): CompileCommands | Error | undefined {
    const text = this.host.read(file, { isData: true });
    if (text === undefined) {
      const fault = this.host.faultOf(file, { isData: true });
      return fault === undefined ? undefined : new Error(fault);
    }
    let known = this.databases.get(file);
    if (known?.text !== text) this.databases.set(file, (known = { text, content: this.parse(text, file) }));
    return known.content;
  }

  private parse(text: string, file: string): CompileCommands | Error {
    try {
      return new CompileCommands(text, file, this.host);
    } catch (error) {
      return error as Error;
    }
  }
}

function withSettings(flags: CompilerFlags, { includePaths, defines, libraryHeaders }: Settings): CompilerFlags {
  return {
    ...flags,
    ...(!libraryHeaders && { skipsLibraryFolders: true }),
    includePaths: [...flags.includePaths, ...includePaths],
    macros: [...flags.macros, ...defines.flatMap(macroFlagsOf)],
  };
}

/** People paste defines from a command line, with the option before them. */
function macroFlagsOf(written: string): MacroFlag[] {
  const words = /^\s*-/.test(written) ? written.split(/\s+(?=-[DU])/) : [written];
  return words.map((word) => {
    const macro = word.replace(/^\s*(?:-[DU]|\/D)?\s*/, '');
    return word.startsWith('-U') ? { undefine: macro } : { define: macro };
  });
}
