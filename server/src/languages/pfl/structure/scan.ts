// Finds the declarations and the names of one item from its tokens, since people navigate code that does not parse.
// On code that does, it agrees with `resolveScopes`.

import type { Span } from '../../../graph/flow-graph';
import type { Declared, Mention } from '../../structure';
import { endsOperand, isName, STATEMENT_KEYWORDS, type Token } from '../syntax/tokens';

export interface Scan {
  readonly topLevel: readonly Declared[];
  readonly names: readonly ScannedName[];
  readonly blocks: readonly Span[];
}

export interface ScannedName extends Pick<Mention, 'role'> {
  readonly token: Token;
  /** Absent where it has to be looked up at the top level. */
  readonly declared?: Declared;
}

/** A block that is never closed goes on to `limit`. */
export function scan(tokens: readonly Token[], limit: number): Scan {
  return new Scanner(tokens, limit).run();
}

const EVERYWHERE: Span = { start: 0, end: Infinity };

type Growing = { start: number; end: number };
type Draft = Declared & { readonly extent: Growing; readonly members: Declared[]; scope: Growing };

class Scanner {
  private readonly topLevel: Declared[] = [];
  private readonly names: ScannedName[] = [];
  private readonly blocks: Span[] = [];
  private readonly openBlocks: { readonly start: number; readonly variables: Draft[] }[] = [];
  /** The locals in scope by name, the innermost last. */
  private readonly visible = new Map<string, Draft[]>();
  private readonly namesakes = new Map<string, number>();
  private procedure?: Draft;
  /** Those that wait for the procedure's body. */
  private parameters?: Draft[];
  /** The variable whose initialiser is being read. */
  private binding?: Draft;

  constructor(
    private readonly tokens: readonly Token[],
    private readonly limit: number,
  ) {}

  run(): Scan {
    let expectsBinding = false;
    for (const [index, token] of this.tokens.entries()) {
      const { text } = token;
      const previous = this.tokens[index - 1] as Token | undefined;
      const role = roleBetween(previous, this.tokens.at(index + 1));
      const continuesDeclaration = text === ',' && this.binding !== undefined;
      if (this.binding && previous) {
        if (endsBinding(previous, token, role)) this.finishBinding(this.binding, previous, token.start);
        else this.binding.extent.end = token.end;
      }

      if (text === '{') this.openBlock(token);
      else if (text === '}') this.closeBlock(token.end);
      else if (text === 'proc') this.parameters = [];
      else if (isName(text)) this.name(token, previous, expectsBinding ? 'declaration' : role);
      expectsBinding = text === 'var' || continuesDeclaration;
    }
    if (this.binding) this.finishBinding(this.binding, this.tokens[this.tokens.length - 1], this.limit);
    while (this.openBlocks.length > 0) this.closeBlock(this.limit);
    return { topLevel: this.topLevel, names: this.names, blocks: this.blocks };
  }

  private name(token: Token, previous: Token | undefined, role: Mention['role']): void {
    if (previous?.text === 'proc') {
      this.procedure = this.declare('procedure', token);
      Object.assign(this.procedure.extent, { start: previous.start, end: this.tokens[this.tokens.length - 1].end });
    } else if (role === 'declaration') {
      this.binding = this.declare(this.openBlocks.length > 0 || this.procedure ? 'local' : 'global', token);
    } else if (this.parameters) {
      this.parameters.push(this.declare('parameter', token));
    } else {
      this.names.push({ token, role, declared: role === 'call' ? undefined : this.visible.get(token.text)?.at(-1) });
    }
  }

  private declare(kind: Declared['kind'], token: Token): Draft {
    const { text: name, start, end } = token;
    const isTopLevel = kind === 'procedure' || kind === 'global';
    const ordinal = this.namesakes.get(name) ?? 0;
    this.namesakes.set(name, ordinal + 1);
    const declared: Draft = {
      kind,
      name,
      key: isTopLevel ? name : `${this.procedure?.name} ${name} ${ordinal}`,
      span: { start, end },
      extent: { start, end },
      scope: isTopLevel ? EVERYWHERE : { start: end, end },
      members: [],
    };
    (isTopLevel ? this.topLevel : this.procedure?.members)?.push(declared);
    this.names.push({ token, role: 'declaration', declared });
    return declared;
  }

  /** A variable is not in scope in its own initialiser, and an unfinished one goes on to what comes next. */
  private finishBinding(binding: Draft, last: Token, next: number): void {
    if (binding.kind === 'local') this.bringIntoScope(binding, endsOperand(last.text) ? last.end + 1 : next);
    this.binding = undefined;
  }

  private bringIntoScope(variable: Draft, start: number): void {
    const block = this.openBlocks.at(-1);
    if (!block) return;
    variable.scope = { start, end: this.limit };
    block.variables.push(variable);
    if (!this.visible.get(variable.name)?.push(variable)) this.visible.set(variable.name, [variable]);
  }

  private openBlock({ start, end }: Token): void {
    this.openBlocks.push({ start, variables: [] });
    for (const parameter of this.parameters ?? []) this.bringIntoScope(parameter, end);
    this.parameters = undefined;
  }

  private closeBlock(end: number): void {
    const block = this.openBlocks.pop();
    if (!block) return;
    this.blocks.push({ start: block.start, end });
    for (const variable of block.variables) {
      variable.scope.end = end;
      this.visible.get(variable.name)?.pop();
    }
  }
}

function roleBetween(previous: Token | undefined, next: Token | undefined): Mention['role'] {
  if (next?.text === '(' || previous?.text === 'spawn') return 'call';
  return next?.text === ':=' || previous?.text === 'read' ? 'write' : 'read';
}

/** Where the `;` is missing, the start of the next statement ends it. */
function endsBinding(previous: Token, { text }: Token, role: Mention['role']): boolean {
  if (isName(text)) return role !== 'read' || endsOperand(previous.text);
  return ',;{}'.includes(text) || STATEMENT_KEYWORDS.includes(text);
}
