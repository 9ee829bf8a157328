// Where the text of one definition names members and globals, and where it depends on a record's layout.

import { words } from '../../../base/words';
import { isVariable } from '../../../ir/entity';
import { keyOfRecord } from '../../../ir/members';
import type { CType, RecordDefinition } from '../../../ir/types';
import { BYTES, memberKey, nameOf, undeclaredKey } from '../../../project/keys';
import type { FactSet, ListElement, Mention } from '../../../project/summary';
import type { Declaration, Expression, ExpressionOf, Item, SyntaxNode } from '../syntax/ast';
import { childrenOf } from '../syntax/children';
import { evaluatedNodes, namesMember, namesWrittenIn, spanOf, tokenAt, withoutParentheses } from '../syntax/queries';
import type { TokenRange } from '../syntax/tokens';
import { cutOfDeclarator, cutOfElement } from './cuts';
import { noteOverruns } from './overruns';
import { membersOf, partsOf, targetOf, withoutArrays } from './pointees';
import { calleeOf } from './pointer-calls';
import { hasOffsetof, memberKeyOf, type PointerFlow } from './pointer-flow';

/** A size that is passed to one of these allocates, clears or copies. Where bytes leave, the pointer shows it. */
const TAKES_SIZE = /alloc|free|new|dup|mem(?:set|cpy|move|zero)|bzero|qsort|bsearch/i;
const MEASURES = words('sizeof offsetof __builtin_offsetof');

const takesSize = (call: ExpressionOf<'call'>): boolean =>
  TAKES_SIZE.test(calleeOf(call)) && [call, ...call.arguments].some(({ type }) => type.kind === 'unknown' || targetOf(type));

/** What a node lies in. */
interface Context {
  readonly isEvaluated: boolean;
  /** What takes its value adapts to any size or offset. */
  readonly adapts: boolean;
}

export class MentionFinder {
  readonly mentions: Mention[] = [];
  /** The words of the text that is not parsed. */
  readonly unparsed = new Set<string>();
  /** The complete records that its values are or point to. */
  readonly records = new Map<RecordDefinition, CType>();
  /** The tokens of members and measures that the tree explains. */
  private readonly explained = new Set<number>();
  /** By the member or the variable, the whole target of each store. */
  private readonly targets = new Map<SyntaxNode, Expression>();

  constructor(
    private readonly item: Item,
    private readonly facts: FactSet,
  ) {}

  /** It also takes the pointer flow through the nodes that are evaluated. */
  walk(node: SyntaxNode, flow: PointerFlow, context: Context = { isEvaluated: true, adapts: false }): void {
    if (context.isEvaluated) flow.visit(node);
    if (context.isEvaluated) noteOverruns(node, this.item, this.facts);
    if ('type' in node) this.noteType(node.type);
    this.visit(node, context);
    const adapts = node.kind === 'call' ? takesSize(node) : context.adapts || isRelative(node, flow);
    const isEvaluated = context.isEvaluated && (node.kind !== 'unevaluated' || node.lengths.length > 0);
    const inner = adapts === context.adapts && isEvaluated === context.isEvaluated ? context : { isEvaluated, adapts };
    for (const child of childrenOf(node)) this.walk(child, flow, inner);
  }

  /** The last line of defence: what the tree leaves out, such as the length of a member's array, counts as not parsed. */
  finish({ first, after }: TokenRange): void {
    const { tokens } = this.item;
    for (let index = first; index < after; index++) {
      const { kind, text } = tokens[index];
      if (kind !== 'identifier' || this.explained.has(index)) continue;
      if (namesMember(tokens, index)) this.unparsed.add(text);
      if (!MEASURES.has(text)) continue;
      const end = tokens.findIndex((token, at) => at > index && (token.text === ')' || token.text === ';'));
      this.noteUnparsed({ first: index, after: end < 0 ? after : end });
    }
  }

  noteUnparsed({ first, after }: TokenRange): void {
    for (const token of this.item.tokens.slice(first, after))
      for (const { kind, text } of token.words ?? [token]) if (kind === 'identifier') this.unparsed.add(text);
  }

  noteType(type: CType): void {
    const target = targetOf(type);
    if (target) this.noteType(target);
    else if ('record' in type && type.record.members) this.records.set(type.record, type);
  }

  private visit(node: SyntaxNode, context: Context): void {
    switch (node.kind) {
      case 'assignment':
        return this.noteTarget(node.left);
      case 'increment':
        return this.noteTarget(node.operand);
      case 'member':
        this.explained.add(node.after - 1);
        return this.mentionUse(memberKeyOf(node), node);
      case 'name':
        return node.entity?.kind === 'variable' && node.entity.storage === 'external'
          ? this.mentionUse(node.name, node)
          : undefined;
      case 'declaration':
        return this.declare(node);
      case 'list':
        return node.type.kind === 'unknown' ? this.noteMeasured(node.type) : this.initialize(node, node.type);
      case 'unevaluated':
        return this.measure(node, context);
      case 'unparsed-statement':
      case 'opaque':
      case 'asm':
        return this.noteUnparsed(node);
      case 'pragma':
        return this.noteUnparsed(tokenAt(node.first));
      default:
        return;
    }
  }

  private noteTarget(target: Expression): void {
    let isStored = true;
    for (let node: Expression | undefined = withoutParentheses(target); node; node = wholeOf(node)) {
      // Of a nested member, only the innermost is stored to.
      if (node.kind === 'name' || (node.kind === 'member' && isStored)) this.targets.set(node, target);
      isStored &&= node.kind !== 'member';
    }
  }

  private mentionUse(key: string, node: Expression): void {
    const target = this.targets.get(node);
    if (key.startsWith('.')) return this.facts.add('otherWords', nameOf(key));
    if (target) this.facts.add('stores', key);
    this.mention(key, target ? 'write' : 'read', target ?? tokenAt(node.after - 1));
  }

  private mention(key: string, role: Mention['role'], at: TokenRange, cut?: ListElement): void {
    const { start, end } = spanOf(this.item, at);
    this.mentions.push({ key, role, start, end, cut, isInMacro: this.item.tokens[at.first].origin !== 'source' });
  }

  private declare(declaration: Declaration): void {
    const { declarators, definesType } = declaration;
    if (declarators.length === 0 && !definesType) return this.noteUnparsed(declaration);
    declarators.forEach(({ entity, isExtern, initializer, nameToken }, index) => {
      this.noteType(entity.type);
      if (entity.kind !== 'variable' || entity.storage !== 'external') return;
      const written = namesWrittenIn(this.item.tokens, declaration, declarators)[index];
      const cut = !initializer || namesNothing(initializer) ? cutOfDeclarator(this.item, written) : undefined;
      this.mention(entity.name, isExtern && !initializer ? 'declaration' : 'definition', tokenAt(nameToken), cut);
    });
  }

  /** An element without a designator gets its member by position. */
  private initialize(list: ExpressionOf<'list'>, type: CType, isNested = false): void {
    const { tokens } = this.item;
    const [only] = list.elements;
    if (list.elements.length === 1 && only.kind === 'literal' && only.value === 0n && only.first === list.first + 1) return;
    list.elements.forEach((element, index) => {
      const start = (index === 0 ? list.first : list.elements[index - 1].after) + 1;
      const designator = tokens.slice(start, element.first).map(({ text }) => text);
      const members = designator.flatMap((_, at) => (designator[at - 1] === '.' ? start + at : []));
      for (const token of members) this.explained.add(token);
      const record = keyOfRecord(type);
      const isPlain = record !== undefined && designator.length === 3 && members.length === 1;
      if (isPlain) {
        // An inner list must not become `{ 0 }` where that may lack braces, which compilers warn of.
        const stays =
          isNested && index === 0 && membersOf(type).some((member) => member.type.kind === 'array' || 'record' in member.type);
        const cut = !stays && namesNothing(element) ? cutOfElement(this.item, list, index) : undefined;
        this.mention(memberKey(record, designator[1]), 'initializer', tokenAt(members[0]), cut);
      } else {
        for (const { kind, text } of tokens.slice(start, element.first))
          if (kind === 'identifier') this.facts.add('otherWords', text);
      }
      const isOwnElement = type.kind === 'array' && members.length === 0 && element.kind === 'list';
      if (isOwnElement) return this.initialize(element, type.element, true);
      if (!isPlain) for (const part of partsOf(type)) this.noteMeasured(part);
      else if (element.kind === 'list') this.initialize(element, typeOfMember(type, designator[1]), true);
    });
  }

  private measure(node: ExpressionOf<'unevaluated'>, { adapts }: Context): void {
    const type = withoutArrays(node.named ?? node.operand?.type ?? node.type);
    const isOffset = hasOffsetof(this.item, tokenAt(node.first));
    this.noteType(type);
    this.explained.add(node.first);
    if (isOffset) {
      for (let index = node.first; index < node.after; index++) {
        this.explained.add(index);
        if (this.item.tokens[index].kind === 'identifier') this.facts.add('otherWords', this.item.tokens[index].text);
      }
    }
    const record = keyOfRecord(type);
    if (record === undefined || adapts) return;
    if (isOffset) this.facts.add('moves', record, BYTES);
    else this.facts.add('measures', record);
  }

  private noteMeasured(type: CType): void {
    const record = type.kind === 'unknown' && type.spelling ? undeclaredKey(type.spelling) : keyOfRecord(type);
    if (record !== undefined) this.facts.add('measures', record);
  }
}

/** The object that a member or an element lies in, unless a pointer leads to that. */
function wholeOf(node: Expression): Expression | undefined {
  if (node.kind === 'member' && !node.arrow) return withoutParentheses(node.operand);
  return node.kind === 'index' && node.left.type.kind === 'array' ? withoutParentheses(node.left) : undefined;
}

/** The length of an array, or the way from a member to its record. */
const isRelative = (node: SyntaxNode, flow: PointerFlow): boolean =>
  node.kind === 'binary' &&
  (flow.isContainerOf(node) ||
    (node.operator === '/' && [node.left, node.right].every((operand) => withoutParentheses(operand).kind === 'unevaluated')));

/** Its removal has no effect, and leaves nothing unused. */
const namesNothing = (value: Expression): boolean =>
  evaluatedNodes(value).every(
    (node) =>
      node.kind !== 'call' &&
      node.kind !== 'opaque' &&
      (node.kind !== 'name' || !node.entity || !(isVariable(node.entity) || node.entity.kind === 'function')),
  );

const typeOfMember = (type: CType, name: string): CType =>
  membersOf(type).find((member) => member.name === name)?.type ?? { kind: 'unknown' };
