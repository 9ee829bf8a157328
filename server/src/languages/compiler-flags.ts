/** How a build compiles a C file, as plain data. The folders are absolute, and are searched in the order of these lists. */
export interface CompilerFlags {
  /** Where a symbolic link makes the build name the file by another path. Its headers are looked for from there. */
  readonly compiledAs?: string;
  /** As after `-I-`, no header is looked for beside its includer. */
  readonly skipsIncludersFolder?: boolean;
  /** `-iquote`, only for `#include "…"`. */
  readonly quotePaths: readonly string[];
  /** `-I`. */
  readonly includePaths: readonly string[];
  /** `-isystem`. */
  readonly systemPaths: readonly string[];
  /** `-idirafter`, which comes after the standard headers. */
  readonly afterPaths: readonly string[];
  /** The machine's usual folders are not searched, as for `-nostdinc` or a build for another system. */
  readonly skipsLibraryFolders?: boolean;
  /** In order: a later one overrules an earlier one, and any predefined macro. */
  readonly macros: readonly MacroFlag[];
  /** The headers that are read before the first line, as `-imacros` and `-include` name them. */
  readonly forcedIncludes: readonly string[];
  /** Where `forcedIncludes` are looked for first. By default, beside the file. */
  readonly forcedIncludesFolder?: string;
  /** The flags that could bear on preprocessing, and have no effect here. */
  readonly notUnderstood: readonly string[];
  /** The response files that could not be read, so that their flags are missing. A `fault` is a clause: "it is a binary file". */
  readonly unreadFiles: readonly { readonly name: string; readonly fault: string }[];
}

/** `define` is `NAME` or `NAME=VALUE`, as after `-D`. */
export type MacroFlag = { readonly define: string } | { readonly undefine: string };

export const NO_FLAGS: CompilerFlags = {
  quotePaths: [],
  includePaths: [],
  systemPaths: [],
  afterPaths: [],
  macros: [],
  forcedIncludes: [],
  notUnderstood: [],
  unreadFiles: [],
};
