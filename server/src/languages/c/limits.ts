// Limits on C input. Each lies above what real code needs. Past one, the function or the file is refused by name.

/** The height of a syntax tree, in which each operator of a chain and each `else if` is a level. Consumers may recurse this deep. */
export const MAX_SYNTAX_NESTING = 1000;

/** How deep headers may include each other. */
export const MAX_INCLUDE_DEPTH = 200;

/** How many times headers may be read for one file. It stops headers that include each other without guards. */
export const MAX_INCLUDES = 20_000;

/** How often a header is read inside itself, outside the default configuration. After that it is a library's that is not read. */
export const MAX_INCLUDE_ROUNDS = 3;

/** How many tokens macros may make in one top-level item or directive, counting those that are expanded further. */
export const MAX_EXPANDED_TOKENS = 1_000_000;

/** How deep macro invocations may lie in each other's arguments, and how deep `#if` groups and their expressions may nest. */
export const MAX_PREPROCESSOR_NESTING = 200;

/** How many ways one construct is parsed where its `#if` branches and macros do not nest with its syntax. Past that it is opaque. */
export const MAX_VARIANTS = 64;
