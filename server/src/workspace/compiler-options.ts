// What the options of gcc, clang and MSVC mean for preprocessing.

import path from 'node:path';

import type { CompilerFlags, MacroFlag } from '../languages/compiler-flags';

export interface Command {
  /** With the response files expanded. */
  readonly words: readonly string[];
  readonly directory: string;
  /** The file that it compiles. */
  readonly file: string;
  /** The absolute form of a path in the command. */
  resolve(written: string): string;
}

type FolderList = 'quote' | 'include' | 'prefixed' | 'system' | 'after';
type List = FolderList | 'define' | 'undefine' | 'macroFile' | 'forced' | 'prefix' | 'sysroot' | 'headerSysroot';

interface Dialect {
  /** Options whose value is attached or is the next word, with the list that takes it. The first match counts. */
  readonly withValue: readonly (readonly [option: RegExp, list: List | 'harmless' | 'not understood'])[];
  /** The words that change neither the macros nor the headers, the input files among them. */
  readonly harmless: RegExp;
}

const GCC: Dialect = {
  withValue: [
    [/^(?:-include-pch|-isystem-after|-iframework)/, 'not understood'],
    [/^--sysroot(?:=|$)/, 'sysroot'],
    [/^-isysroot/, 'headerSysroot'],
    [/^-iprefix/, 'prefix'],
    [/^(?:--config|--?target|-arch|-x(?!c$))(?:=|$)/, 'not understood'],
    [/^-iquote/, 'quote'],
    [/^(?:-I|--include-directory(?:=|$))/, 'include'],
    [/^-iwithprefixbefore/, 'prefixed'],
    [/^(?:-isystem|-iwithprefix)/, 'system'],
    [/^(?:-idirafter|--include-directory-after(?:=|$))/, 'after'],
    [/^(?:-D|--define-macro(?:=|$))/, 'define'],
    [/^(?:-U|--undefine-macro(?:=|$))/, 'undefine'],
    [/^(?:-imacros|--imacros(?:=|$))/, 'macroFile'],
    [/^(?:-include|--include(?:=|$))/, 'forced'],
    [/^(?:-o|-M[FTQJ]|-[lL]|(?:-Xlinker|-Xassembler|-mllvm|--param)$)/, 'harmless'],
  ],
  harmless: new RegExp(
    '^(?:[^-$`&|;]|-[WgM]|-pedantic|--param=|-(?:[cSEswv]|xc|pipe|shared|static|rdynamic|(?:no-)?pie)$|' +
      '-f(?:no-)?(?:pi[ce]|PI[CE]|common|lto|plt|visibility|diagnostics|color|message|omit-|strict-|stack-|inline|unroll|builtin|' +
      'profile|wrapv|\\w+-sections|\\w+-prefix-map|(?:asynchronous-)?unwind))',
  ),
};

const MSVC: Dialect = {
  withValue: [
    [/^[-/](?:external:I|imsvc)/, 'system'],
    [/^[-/]I/, 'include'],
    [/^[-/]D/, 'define'],
    [/^[-/]U/, 'undefine'],
    [/^[-/]FI/, 'forced'],
  ],
  harmless: /^(?:[^-/$`&|;]|[-/](?:[WwO]|F[adeopRrSC]|Z[7iI]|external:W|diagnostics|(?:c|TC|nologo|showIncludes|bigobj|MP\d*)$))/,
};

const MSVC_PROGRAM = /(?:^|[\\/])(?:clang-)?cl(?:-\d+)?(?:\.exe)?$/i;
/** With such an option or compiler, the build does not take this machine's headers. */
const OTHER_SYSTEM = /^(?:-nostdinc$|-nostdlibinc$|--sysroot)|-(?:eabi\w*|elf|mingw32)-(?:gcc|clang|cc)$/;
const SEARCH_VARIABLE = /^(?:CPATH|C_INCLUDE_PATH)=/;

/** `__STDC_VERSION__`, by how the name of a standard ends. C89 has none. */
const VERSIONS = new Map(
  Object.entries({
    '89 90 1990': undefined,
    '199409': '199409L',
    '99 9x 1999 199x': '199901L',
    '11 1x 2011': '201112L',
    '17 18 2017 2018 latest': '201710L',
    '2x': '202000L',
    '23 2024': '202311L',
  }).flatMap(([names, version]) => names.split(' ').map((name) => [name, version] as const)),
);

/** Options that make the compiler define macros. Of those that match one pattern, the last counts. */
const MODES: readonly (readonly [option: RegExp, macros: (word: string) => MacroFlag[] | undefined])[] = [
  [/^(?:--?std=|[-/]std:|-ansi$)/, macrosOfStandard],
  [/^(?:-f(?:no-)?openmp(?:=|$)|[-/]openmp)/, (word) => (/no-|-$/.test(word) ? [] : [{ define: '_OPENMP=201511' }])],
  [/^-pthread$/, () => [{ define: '_REENTRANT' }]],
  [/^-O/, (word) => (word === '-O0' ? [] : [{ define: '__OPTIMIZE__' }])],
  [/^-f(?:un)?signed-char$/, (word) => (word === '-fsigned-char' ? [] : [{ define: '__CHAR_UNSIGNED__' }])],
  [/^-f(?:freestanding|hosted)$/, (word) => (word === '-fhosted' ? [] : [{ define: '__STDC_HOSTED__=0' }])],
];

export function flagsOf(command: Command): Omit<CompilerFlags, 'unreadFiles'> {
  const { words, directory, file, resolve } = command;
  // A launcher such as ccache may come before the compiler.
  const firstOption = words.findIndex((word) => word.startsWith('-'));
  const program = words.slice(0, firstOption < 0 ? undefined : firstOption).findIndex((word) => MSVC_PROGRAM.test(word));
  const isMsvc = program >= 0 || words.includes('--driver-mode=cl');
  const end = words.findIndex((word) => word === '--' || (isMsvc && /^[-/]link$/.test(word)));
  // To MSVC, the path /Users/a.c would look like the option /U.
  const isOption = (word: string): boolean => word !== '--driver-mode=cl' && !(path.isAbsolute(word) && resolve(word) === file);
  const { own, passedOn } = unwrapped(words.slice(Math.max(program, 0) + 1, end < 0 ? undefined : end).filter(isOption));

  const options = new Options();
  options.notUnderstood.push(...words.filter((word) => SEARCH_VARIABLE.test(word)));
  options.read(own, isMsvc ? MSVC : GCC);
  options.read(passedOn, GCC);
  const sysroot = options.valuesOf('headerSysroot').at(-1) ?? options.valuesOf('sysroot').at(-1) ?? '';
  const folderOf = (written: string): string => resolve(written.replace(/^(?:=|\$SYSROOT)/, () => sysroot));
  const folders = (list: FolderList): string[] => options.valuesOf(list).map(folderOf);
  // The folders before `-I-` serve only `#include "…"`.
  const split = options.valuesOf('include').indexOf('-');
  return {
    quotePaths: [...folders('include').slice(0, Math.max(split, 0)), ...folders('quote')],
    includePaths: [...folders('include').slice(split + 1), ...folders('prefixed')],
    ...(split >= 0 && { skipsIncludersFolder: true }),
    systemPaths: folders('system'),
    afterPaths: folders('after'),
    ...((isMsvc || words.some((word) => OTHER_SYSTEM.test(word))) && { skipsLibraryFolders: true }),
    macros: options.macros(isMsvc),
    forcedIncludes: [...options.valuesOf('macroFile'), ...options.valuesOf('forced')],
    forcedIncludesFolder: isMsvc ? path.dirname(file) : directory,
    notUnderstood: [...new Set(options.notUnderstood)],
  };
}

/** What the driver passes on to the preprocessor comes after its own options. */
function unwrapped(words: readonly string[]): { own: string[]; passedOn: string[] } {
  const [own, passedOn]: string[][] = [[], []];
  for (let index = 0; index < words.length; index++) {
    const word = words[index];
    if (word === '-Xclang' || word === '-Xpreprocessor') passedOn.push(words[++index] ?? word);
    else if (word.startsWith('-Wp,')) passedOn.push(...word.split(',').slice(1));
    else if (/^[-/]clang:/.test(word)) passedOn.push(word.slice('/clang:'.length));
    else own.push(word);
  }
  return { own, passedOn };
}

class Options {
  readonly notUnderstood: string[] = [];
  private readonly values: { readonly list: List; readonly value: string }[] = [];
  private readonly modes = new Map<RegExp, MacroFlag[]>();

  read(words: readonly string[], { withValue, harmless }: Dialect): void {
    for (let index = 0; index < words.length; index++) {
      const word = words[index];
      const [option, list] = withValue.find(([pattern]) => pattern.test(word)) ?? [];
      if (option && list) {
        const attached = word.replace(option, '');
        const value = attached || (words[++index] ?? '');
        if (word === '-x' && value === 'c') continue;
        // Only the compiler knows its own prefix, and which folders of a sysroot it searches.
        const prefix = word.startsWith('-iwithprefix') ? this.valuesOf('prefix').at(-1) : '';
        const isKept = list !== 'not understood' && value !== '' && prefix !== undefined;
        if (!isKept || list === 'sysroot' || list === 'headerSysroot')
          this.notUnderstood.push(attached ? word : `${word} ${value}`.trim());
        if (isKept && list !== 'harmless') this.values.push({ list, value: prefix + value });
      } else if (word && !this.readMode(word) && !harmless.test(word)) this.notUnderstood.push(word);
    }
  }

  valuesOf(wanted: List): string[] {
    return this.values.filter(({ list }) => list === wanted).map(({ value }) => value);
  }

  /** The compiler's own come first, so that `-D` and `-U` overrule them. MSVC takes `NAME#VALUE` too. */
  macros(isMsvc: boolean): MacroFlag[] {
    const given = this.values.flatMap(({ list, value }): MacroFlag[] => {
      if (list === 'define') return [{ define: isMsvc ? value.replace(/^(\w+)#/, '$1=') : value }];
      return list === 'undefine' ? [{ undefine: value }] : [];
    });
    return [...[...this.modes.values()].flat(), ...given];
  }

  /** Tells whether the word is a mode that is understood. */
  private readMode(word: string): boolean {
    const [option, macrosOf] = MODES.find(([pattern]) => pattern.test(word)) ?? [];
    const macros = macrosOf?.(word);
    if (option && macros) this.modes.set(option, macros);
    return macros !== undefined;
  }
}

function macrosOfStandard(word: string): MacroFlag[] | undefined {
  const [, separator, family, name] = /std([=:])(c|gnu|iso9899:)(\w+)$/.exec(word === '-ansi' ? '-std=c90' : word) ?? [];
  if (!VERSIONS.has(name)) return undefined;
  const version = VERSIONS.get(name);
  return [
    version ? { define: `__STDC_VERSION__=${version}` } : { undefine: '__STDC_VERSION__' },
    ...(family !== 'gnu' && separator === '=' ? [{ define: '__STRICT_ANSI__' }] : []),
  ];
}
