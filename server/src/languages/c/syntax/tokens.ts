import type { Span } from '../../../graph/flow-graph';

/**
 * A token after preprocessing. Its span counts from the start of its `Item`. For a token from a macro's body, or from
 * a file that is included inside the item, it is the span of the outermost invocation or `#include`.
 */
export interface Token extends Span {
  /** A pragma is one token, whose text is what follows `#pragma`. Keywords are identifiers. */
  readonly kind: 'identifier' | 'number' | 'character' | 'string' | 'punctuator' | 'pragma' | 'other';
  readonly text: string;
  /** Written here in plain code, written here as a macro's argument, or written somewhere else. */
  readonly origin: 'source' | 'argument' | 'macro';
  /** The outermost macro invocation that it came out of. Tokens of one invocation share the object. */
  readonly invocation?: Span;
  /** Of a pragma: its words, with macros expanded. */
  readonly words?: readonly Token[];
}

/** Indices into an item's tokens: from `first`, up to but not including `after`. */
export interface TokenRange {
  readonly first: number;
  readonly after: number;
}

/**
 * Tokens, perhaps none, in whose place another configuration has something else: one whole `#if` group, or one use of
 * a macro that has several definitions or none in some configuration. Variations nest.
 */
export interface Variation extends TokenRange {
  readonly kind: 'conditional' | 'macro';
  readonly span: Span;
  /** Every word, keywords too, that another configuration may have here, through every definition of every macro. */
  readonly names: ReadonlySet<string>;
  /** Those of the names whose address it may take, or that it may declare. */
  readonly captured: ReadonlySet<string>;
  /** It may also name what `names` lacks, as by pasting tokens that could not be followed. */
  readonly namesAnything: boolean;
  /** It uses a name that only a missing header can explain. */
  readonly mayUseMissingMacro?: boolean;
  /** It may call something, store something, or hold a statement. */
  readonly hasEffects: boolean;
  /**
   * The loosest shape that any configuration has here, this one included:
   * - `operand`: nothing, words of a type, or an expression with no `&&`, `||`, `?`, `,` or assignment outside brackets;
   * - `fragment`: any other run with balanced brackets and no statement in it;
   * - `statements`: whole statements or declarations, of which the last may lack its `;`;
   * - `unstructured`: anything else, such as half a block, a loop's head or an `else`.
   */
  readonly shape: 'operand' | 'fragment' | 'statements' | 'unstructured';
}
