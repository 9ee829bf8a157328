// What a language says about the names and the shape of one file. It covers broken code too, and offsets are the file's.

import type { Occurrence, Span } from '../graph/flow-graph';

export interface Structure {
  /** The procedures and the globals, in source order. */
  readonly topLevel: readonly Declared[];
  /** Each name that stands for something declared, in source order. Declarations count. */
  readonly mentions: readonly Mention[];
  /** From an opening brace to its closing one. */
  readonly blocks: readonly Span[];
  readonly comments: readonly Span[];
  /** What can be written at an offset. */
  suggestionsAt(offset: number): Suggestions;
  /** The call among whose arguments an offset lies. */
  callAt(offset: number): OpenCall | undefined;
  /** Why a rename is refused, as a sentence. Without `newName`, it checks whether any rename is possible. */
  objectionToRename(declared: Declared, newName?: string): string | undefined;
}

export interface Declared {
  readonly kind: 'procedure' | 'global' | 'parameter' | 'local';
  readonly name: string;
  /** Unique in the file, and unchanged by most edits. */
  readonly key: string;
  /** The span of the name alone. */
  readonly span: Span;
  /** The name with its body or its initialiser. */
  readonly extent: Span;
  /** Where the name refers to this declaration, unless one whose scope starts later shadows it. */
  readonly scope: Span;
  /** A procedure's parameters, and then its locals. */
  readonly members: readonly Declared[];
}

export interface Mention {
  readonly span: Span;
  readonly role: Occurrence['role'] | 'call';
  readonly declared: Declared;
}

export interface Suggestions {
  /** The nearest come first. */
  readonly names: readonly Declared[];
  readonly keywords: readonly string[];
}

export interface OpenCall {
  readonly callee: Declared;
  /** The index of the argument at the cursor. */
  readonly argument: number;
}
