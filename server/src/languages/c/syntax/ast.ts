// The syntax tree of one top-level item, with names resolved and expressions typed.

import type { Span } from '../../../graph/flow-graph';
import type { Condition } from './conditions';
import type { Token, TokenRange } from './tokens';
import type { CType } from '../../../ir/types';
import type { LibraryName } from '../library/library';
import type { Entity } from '../../../ir/entity';
import type { FileNames } from '../../../memory/usage';

/** A source file, preprocessed and parsed. */
export interface ParsedFile {
  /** Its own items, in order. An item that an edit left alone, with all it resolved, is the same object as before. */
  readonly items: readonly { readonly item: Item; readonly offset: number }[];
  /** An edit keeps this object only if it changes none of its answers. */
  readonly scope: FileNames;
  /** Project headers that were not found, each once, at the `#include` of this file that leads to it. A `fault` says why one cannot be read. */
  readonly missingHeaders: readonly { readonly name: string; readonly span: Span; readonly fault?: string }[];
  /** Limits that were passed outside any function, which make the whole file unsafe to analyse. */
  readonly refusals: readonly { readonly message: string; readonly span: Span }[];
  /** Such a pragma may say anything about any function or static of the file. */
  readonly hasUnknownPragma: boolean;
  /** It is a header that is not C. */
  readonly isCxx: boolean;
  readonly dependencies: ReadonlySet<string>;
  /** The paths of the files that it includes, directly or not. */
  readonly includes: readonly string[];
  readonly hasIncluders: boolean;
  /** It includes a header that is neither found nor described by the table. */
  readonly hasUnreadHeader: boolean;
  /** It goes with `scope`: an edit keeps both or neither. */
  readonly surrounding: () => Surrounding;
}

/** One or more top-level declarations and definitions. There are several only where one macro makes them. */
export interface Item {
  /** The item's own source text, which all its spans count in. */
  readonly text: string;
  /** Those of all configurations. Text that several alternatives of a choice share has a token in each. */
  readonly tokens: readonly Token[];
  /** Spans of the directives inside it, each with any text that no configuration compiles. A fix must leave them whole. */
  readonly directives: readonly Span[];
  /** Those that may name a tracked variable or function, and the rest. */
  readonly unusedWords: readonly UnusedWord[];
  readonly otherUnusedWords: readonly UnusedWord[];
  /** The structs and unions that it defines, at any depth. */
  readonly records: readonly WrittenRecord[];
  /** Names that mean one variable in some configurations, and another in others. */
  readonly ambiguousNames: ReadonlySet<string>;
  /** The names of the locals that point to a type which no text that was read defines. */
  readonly handles: ReadonlySet<string>;
  /** The keys of the records that it uses where some configuration lacks the project's definition, and has a library's. */
  readonly foreignRecords: ReadonlySet<string>;
  /** A floating-point operation here may be done for the flags that it raises. */
  readonly mayTestFloatingFlags: boolean;
  readonly definitions: readonly Definition[];
  /** For each definition, the configurations that have it. */
  readonly conditions: readonly Condition[];
}

export type Definition = FunctionDefinition | Declaration | Unparsed;

export interface WrittenRecord {
  readonly type: CType;
  /** With those of its anonymous members. */
  readonly members: readonly WrittenName[];
}

/** A name in a declaration. It has tokens and no indices, since hoisting moves those. */
export interface WrittenName {
  readonly name: Token;
  readonly declaration: readonly Token[];
  /** All those of the declaration, in order, and the position of its own. */
  readonly declarators: readonly (readonly Token[])[];
  readonly index: number;
}

/** What the headers, the includers and the other text round a file's items name. */
export interface Surrounding {
  readonly names: ReadonlySet<string>;
  /** The members that it may read. Libraries cannot name a project's, and are left out. */
  readonly members: ReadonlySet<string>;
  /** The keys of the records that it defines, or that its functions can look into. */
  readonly records: ReadonlySet<string>;
  /** The file's own macros, each with the words of its body. */
  readonly macros: readonly (readonly [string, ...string[]])[];
  /** The members that it only assigns. */
  readonly otherWords: ReadonlySet<string>;
  /** It may name anything at all. */
  readonly isUnknown: boolean;
}

/** A word of an item's text that gave no token: a macro's argument that was dropped, pasted or made a string, or dead text. */
export interface UnusedWord {
  readonly text: string;
  readonly start: number;
  /** It stands under `#if 0`, or in text for C++. */
  readonly isDead: boolean;
}

/** A header that was not found: one of the project is `missing`, and any other is the `system`'s. */
export interface UnreadHeader {
  readonly name: string;
  readonly kind: 'missing' | 'system';
  /** The default configuration includes it, or the one that compiles the code at hand. Otherwise only some other may. */
  readonly isIncluded: boolean;
}

export type { Entity };

export interface FunctionHead {
  readonly declarator: Declarator;
  /** One for each parameter, in order, K&R too. An unnamed one has the name ''. */
  readonly parameters: readonly Declarator[];
  readonly hasPrototype: boolean;
}

export interface FunctionDefinition extends TokenRange, FunctionHead {
  readonly kind: 'function';
  /** The heads that other configurations give the same body. A parameter has one entity in all of them. */
  readonly otherHeads: readonly FunctionHead[];
  readonly body: Block;
}

/** Tokens that could not be parsed, or that passed a limit. */
export interface Unparsed extends TokenRange {
  readonly kind: 'unparsed';
  /** The token that names it, where it looks like a function's definition. */
  readonly functionName?: number;
  /** A clause, and the token that it is about. */
  readonly reason: string;
  readonly at: number;
  readonly pastLimit: boolean;
}

/** Its range includes the `;`. A static assertion is a declaration with no declarators. */
export interface Declaration extends TokenRange {
  readonly kind: 'declaration';
  readonly declarators: readonly Declarator[];
  /** Array lengths and `typeof` operands in its specifiers. */
  readonly lengths: readonly Expression[];
  /** Its specifiers define a struct, a union or an enum, or first declare a tag. That has to stay if the declarators go. */
  readonly definesType: boolean;
}

/** From its first `*` or its name to the end of its initialiser. */
export interface Declarator extends TokenRange {
  readonly entity: Entity;
  readonly nameToken: number;
  readonly isExtern: boolean;
  readonly lengths: readonly Expression[];
  /** The token before it is the `=`. */
  readonly initializer?: Expression;
}

export interface Block extends TokenRange {
  readonly kind: 'block';
  readonly statements: readonly Statement[];
}

/** The statements between two markers of a choice. Unlike a block, it has no scope of its own. */
export interface Alternative extends TokenRange {
  readonly kind: 'alternative';
  readonly statements: readonly Statement[];
}

export type Statement =
  | Block
  | Alternative
  | Declaration
  | FunctionDefinition
  | (TokenRange &
      (
        | { readonly kind: 'expression'; readonly expression: Expression }
        | { readonly kind: 'empty' | 'break' | 'continue' }
        | { readonly kind: 'if'; readonly condition: Expression; readonly then: Statement; readonly otherwise?: Statement }
        | { readonly kind: 'while' | 'do' | 'switch'; readonly condition: Expression; readonly body: Statement }
        | {
            readonly kind: 'for';
            readonly start: Statement;
            readonly condition?: Expression;
            readonly step?: Expression;
            readonly body: Statement;
          }
        /** The body is absent where a `}` follows. */
        | { readonly kind: 'case' | 'default'; readonly body?: Statement }
        | { readonly kind: 'label'; readonly label: string; readonly body?: Statement }
        | { readonly kind: 'goto'; readonly label: string }
        | { readonly kind: 'computed-goto'; readonly target: Expression }
        | { readonly kind: 'return'; readonly value?: Expression }
        /** Without a list of labels it may jump to any. */
        | { readonly kind: 'asm'; readonly operands: readonly Expression[]; readonly labels?: readonly string[] }
        /** The pragma is token `first`. It has a body where it is an OpenMP construct that takes one, or stands in a body's place. */
        | { readonly kind: 'pragma'; readonly names: readonly Entity[]; readonly body?: Statement }
        /** An undeclared `NAME(…)` with a statement after it, such as `LIST_FOREACH`. */
        | { readonly kind: 'block-macro'; readonly call: Expression; readonly body: Statement }
        /** Each configuration has one of the alternatives. `rest` fills their holes, and follows those that have none. */
        | { readonly kind: 'conditional-group'; readonly alternatives: readonly Alternative[]; readonly rest?: Statement }
        /** The body that an alternative such as `if (a) b(); else` leaves open. */
        | { readonly kind: 'hole' }
        /** Text of some configuration that is not C, or that has too many variants. */
        | { readonly kind: 'unparsed-statement'; readonly mayHaveUnreadMacro: boolean }
      ));

export type Expression = TokenRange & { readonly type: CType } &
  /** The entity is absent where the name is undeclared. `unread` may declare it where the file does not, in some configuration. */
  (
    | {
        readonly kind: 'name';
        readonly name: string;
        readonly entity?: Entity;
        readonly library?: LibraryName;
        readonly unread?: UnreadHeader;
      }
    /** A number, character or string, or `NULL`, `true` or `false`. It has a value where it is the same integer on every target. */
    | { readonly kind: 'literal'; readonly value?: bigint }
    | { readonly kind: 'parenthesized'; readonly operand: Expression }
    | { readonly kind: 'unary'; readonly operator: string; readonly operand: Expression }
    | { readonly kind: 'increment'; readonly operator: '++' | '--'; readonly prefix: boolean; readonly operand: Expression }
    /** The comma, `&&` and `||` too. */
    | { readonly kind: 'binary'; readonly operator: string; readonly left: Expression; readonly right: Expression }
    | { readonly kind: 'assignment'; readonly operator: string; readonly left: Expression; readonly right: Expression }
    | { readonly kind: 'conditional'; readonly condition: Expression; readonly then?: Expression; readonly otherwise: Expression }
    | { readonly kind: 'call'; readonly callee: Expression; readonly arguments: readonly Expression[] }
    | { readonly kind: 'index'; readonly left: Expression; readonly right: Expression }
    | { readonly kind: 'member'; readonly operand: Expression; readonly member: string; readonly arrow: boolean }
    /** A compound literal is a cast of a list. */
    | { readonly kind: 'cast'; readonly operand: Expression; readonly lengths: readonly Expression[] }
    /** A braced initialiser, without its designators. */
    | { readonly kind: 'list'; readonly elements: readonly Expression[] }
    /** `sizeof`, `_Alignof`, `offsetof`, a type as a macro's argument. Only `lengths` are evaluated, and a variable-length operand. */
    | {
        readonly kind: 'unevaluated';
        readonly operand?: Expression;
        readonly named?: CType;
        readonly lengths: readonly Expression[];
      }
    /** `_Generic` and `__builtin_choose_expr`: one of the arms is evaluated, and the control is not. */
    | { readonly kind: 'selection'; readonly control: Expression; readonly arms: readonly Expression[] }
    /** Each configuration has one of the alternatives. It is never an object that is stored to, or a function that is called. */
    | { readonly kind: 'choice'; readonly alternatives: readonly Expression[] }
    | { readonly kind: 'statement-expression'; readonly body: Block }
    | { readonly kind: 'label-address'; readonly label: string }
    /** An argument of an undeclared call that is no expression, or an expression with too many variants, with the declared names in it. */
    | { readonly kind: 'opaque'; readonly names: readonly Entity[] }
  );

export type ExpressionOf<Kind extends Expression['kind']> = Extract<Expression, { kind: Kind }>;
export type SyntaxNode = Statement | Expression;
