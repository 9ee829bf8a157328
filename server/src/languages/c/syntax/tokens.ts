import type { Span } from '../../../graph/flow-graph';
import type { Condition } from './conditions';

/**
 * A token after preprocessing. Its span counts from the start of its `Item`. For a token from a macro's body, or from
 * a file that is included inside the item, it is the span of the outermost invocation or `#include`.
 */
export interface Token extends Span {
  /** A pragma is one token, whose text is what follows `#pragma`. Keywords are identifiers. For markers, see `choices.ts`. */
  readonly kind: 'identifier' | 'number' | 'character' | 'string' | 'punctuator' | 'pragma' | 'marker' | 'other';
  readonly text: string;
  /** Written here in plain code, written here as a macro's argument, or written somewhere else. */
  readonly origin: 'source' | 'argument' | 'macro';
  /** The outermost macro invocation that it came out of. Tokens of one invocation share the object. */
  readonly invocation?: Span;
  /** Of a pragma: its words, with macros expanded. */
  readonly words?: readonly Token[];
  /** Of a marker that starts an alternative. */
  readonly condition?: Condition;
  /**
   * Of a name that is a macro in other configurations. It is `overridable` where those define it only if nobody else has,
   * and `excluded` where no configuration of its line seems to have a definition, although one could read or jump.
   */
  readonly fallback?: 'overridable' | 'excluded' | 'undefined';
}

/** Indices into an item's tokens: from `first`, up to but not including `after`. */
export interface TokenRange {
  readonly first: number;
  readonly after: number;
}
