// Describes text that is not expanded, by following every definition of every macro in it.

import { MAX_PREPROCESSOR_NESTING } from '../limits';
import { encloses } from '../preprocess/branches';
import { capturedTokens } from './captures';
import type { Environment } from '../preprocess/environment';
import {
  ASM_KEYWORDS,
  ASSIGNMENT_OPERATORS,
  isName,
  looksLikeMacro,
  STATEMENT_KEYWORDS,
  TYPE_KEYWORDS,
  wordsInString,
} from '../syntax/keywords';
import { possibilitiesAt, type Macro, type Possibilities } from '../preprocess/macros';
import { OtherText } from './other-text';
import { withoutMarkers, type RawToken, type Tokens } from '../preprocess/raw-token';
import { isClosing, isOpening, matchBrackets, shapeOf } from '../preprocess/shape';
import { splitArguments, substitute } from '../preprocess/substitution';

/** What some definitions of one macro may do, whatever the arguments. */
export class Meanings {
  readonly text = new OtherText();
  /** It may take the address of an argument, or declare one. */
  capturesArguments = false;
  /** An argument may stand outside brackets, where its shape counts. */
  exposesArguments = false;
  /** It may paste tokens, so that its names depend on the arguments. */
  pastes = false;
  /** Parentheses after it may be a macro's arguments. */
  wantsArguments = false;
  /** Without arguments, it is only a name. */
  needsArguments = true;
  /** Parentheses after it may make a call. */
  mayBeCalled = false;

  constructor(readonly definitions: readonly Macro[]) {}
}

/** It serves one chunk, since what it remembers holds only for the look-ups that were recorded there. */
export class Surveyor {
  private readonly all = new Map<string, Meanings | undefined>();
  private readonly others = new Map<string, Meanings | undefined>();
  /** Definitions that compiled-out code has replaced or removed while its text was waiting to be surveyed. */
  private readonly retired = new Map<string, readonly Macro[]>();
  private readonly summarizing: string[] = [];
  private readonly pasting: string[] = [];
  private outermostCycle = Infinity;
  private cycleBudget = CYCLE_BUDGET;
  private pasteBudget = 0;

  constructor(private readonly environment: Environment) {}

  /** To be called when a macro or the branch changes. */
  forget(): void {
    if (this.all.size > 0) this.all.clear();
    if (this.others.size > 0) this.others.clear();
  }

  /** Keeps the name's present definitions in view until `release`. */
  retain(name: string): void {
    this.retired.set(name, this.possibilities(name)?.definitions ?? []);
  }

  release(): void {
    this.retired.clear();
    this.forget();
  }

  /** What the name may mean in any configuration, if it is a macro in some. */
  allMeanings(name: string): Meanings | undefined {
    if (!this.environment.macros.get(name)) return undefined;
    // A macro is not expanded inside its own expansion. What is learnt of the macros in between holds only there.
    const level = this.summarizing.indexOf(name);
    if (level >= 0) {
      this.outermostCycle = Math.min(this.outermostCycle, level);
      return undefined;
    }
    if (this.all.has(name)) return this.all.get(name);
    if (this.summarizing.length >= MAX_PREPROCESSOR_NESTING || this.cycleBudget < 0) return UNFATHOMED;
    const possible = this.possibilities(name);
    const meanings = possible && possible.definitions.length > 0 ? this.summarize(name, possible) : undefined;
    if (this.outermostCycle === Infinity) this.all.set(name, meanings);
    else this.cycleBudget--;
    return meanings;
  }

  /** What the name may mean in other configurations, if that can differ from what it means in this one. */
  otherMeanings(name: string): Meanings | undefined {
    if (this.others.has(name)) return this.others.get(name);
    const history = this.environment.macros.get(name);
    const last = history?.changes.at(-1);
    const isSettled = !last || (!last.macro?.isExternal && encloses(last.branch, this.environment.branch.get()));
    const possible = isSettled ? undefined : this.possibilities(name);
    const definitions = possible?.definitions.filter((macro) => macro.text !== history?.active?.text) ?? [];
    const mayBeUndefined = history?.active !== undefined && possible?.mayBeUndefined === true;
    const meanings = definitions.length > 0 || mayBeUndefined ? this.summarize(name, { definitions, mayBeUndefined }) : undefined;
    this.others.set(name, meanings);
    return meanings;
  }

  ofTokens(tokens: Tokens): OtherText {
    this.pasteBudget = PASTE_BUDGET + 10 * tokens.length;
    return this.survey(tokens, undefined, undefined);
  }

  /** A use of a macro, with the parenthesised tokens after it if there are any. */
  ofUse(name: RawToken, meanings: Meanings, call: Tokens | undefined): OtherText {
    if (!call && !meanings.pastes) return meanings.text;
    this.pasteBudget = PASTE_BUDGET;
    return this.survey([name, ...(call ?? [])], meanings, undefined);
  }

  /** A use whose arguments differ between configurations in more than their own tokens. */
  ofTangledUse(name: RawToken, call: Tokens): OtherText {
    const text = this.ofTokens([name, ...call]);
    text.hasEffects = true;
    text.namesAnything ||= this.allMeanings(name.text)?.pastes === true && call.some((token) => token.kind === 'open');
    return text;
  }

  private possibilities(name: string): Possibilities | undefined {
    const history = this.environment.macros.get(name);
    if (!history) return undefined;
    const { definitions, mayBeUndefined } = possibilitiesAt(history, this.environment.branch.get());
    return { definitions: [...new Set([...definitions, ...(this.retired.get(name) ?? [])])], mayBeUndefined };
  }

  private summarize(name: string, { definitions, mayBeUndefined }: Possibilities): Meanings {
    const meanings = new Meanings(definitions);
    if (mayBeUndefined) meanings.text.names.add(name);
    meanings.text.isOpenEnded = meanings.mayBeCalled = mayBeUndefined;
    this.summarizing.push(name);
    for (const { body, parameters, pastes } of definitions) {
      meanings.pastes ||= pastes;
      meanings.wantsArguments ||= parameters !== undefined;
      meanings.needsArguments &&= parameters !== undefined;
      meanings.mayBeCalled ||= parameters === undefined;
      meanings.text.addAlternative(this.survey(body, undefined, { meanings, parameters: parameters ?? [] }));
      // It would take the address of whatever follows the use.
      if (body.at(-1)?.text === '&') meanings.text.giveUp();
    }
    this.summarizing.pop();
    if (this.outermostCycle >= this.summarizing.length) this.outermostCycle = Infinity;
    return meanings;
  }

  /** `head` gives the meanings of the first token. `owner` is the macro whose body the tokens are. */
  private survey(marked: Tokens, head: Meanings | undefined, owner: Owner | undefined): OtherText {
    const text = new OtherText();
    const tokens = withoutLinkage(withoutMarkers(marked));
    const partners = matchBrackets(tokens);
    const captured = capturedTokens(tokens, partners);
    const added = new Set<Meanings>();
    text.shape = shapeOf(tokens, partners, 0, tokens.length);
    text.isOpenEnded = tokens.length > 0 && !';{}'.includes(tokens[tokens.length - 1].text);
    const lacksHeader = this.environment.lacksHeader.get();
    let depth = 0;
    let capturesAll = false;
    // Up to these indices, tokens are arguments of a macro that may capture them, or put them outside brackets.
    let capturedUntil = 0;
    let exposedUntil = 0;
    for (let index = 0; index < tokens.length; index++) {
      const token = tokens[index];
      if (token.kind !== 'identifier') {
        depth += Number(isOpening(token.text)) - Number(isClosing(token.text));
        noteOperator(text, tokens, partners, index);
        continue;
      }
      const isCaptured = index < capturedUntil || captured.has(index);
      const isExposed = depth === 0 || index < exposedUntil;
      const close = tokens[index + 1]?.text === '(' ? partners[index + 1] : -1;
      if (owner?.parameters.includes(token.text)) {
        owner.meanings.capturesArguments ||= isCaptured;
        owner.meanings.exposesArguments ||= isExposed;
        text.hasEffects ||= close >= 0;
        continue;
      }
      const meanings = index === 0 && head ? head : this.allMeanings(token.text);
      noteWord(text, tokens, index, meanings, isCaptured);
      if (!meanings && lacksHeader && isUsedLikeMacro(tokens, index)) text.addPossibleMacro(token.text);
      if (!meanings) continue;

      if (!added.has(meanings)) text.addPart(meanings.text);
      added.add(meanings);
      if (isCaptured) text.capture(meanings.text.names);
      if (isExposed) text.loosen(meanings.text.shape);
      if (close >= 0 && meanings.capturesArguments) capturedUntil = Math.max(capturedUntil, close);
      if (close >= 0 && meanings.exposesArguments && isExposed) {
        exposedUntil = Math.max(exposedUntil, close);
        loosenByArguments(text, tokens, partners, index + 1);
      }
      // Its arguments are elsewhere: after the owner's use, or in another macro's body.
      const isHandedOn = close < 0 && meanings.wantsArguments;
      capturesAll ||= isHandedOn && meanings.capturesArguments;
      if (owner) inherit(owner.meanings, meanings, isHandedOn && index === tokens.length - 1);
      else if (meanings.pastes)
        this.followPastes(text, token.text, meanings, close < 0 ? [] : tokens.slice(index + 1, close + 1));
    }
    for (const { kind, marker } of marked) {
      if (kind !== 'open' || !marker) continue;
      text.addPart(marker.other);
      if (capturedUntil > 0 || captured.size > 0) text.capture(marker.other.names);
    }
    if (capturesAll) text.capture(text.names);
    if (capturesAll && owner) owner.meanings.capturesArguments = true;
    return text;
  }

  /** Puts the arguments into each definition, to learn which names its pastes make. */
  private followPastes(text: OtherText, name: string, meanings: Meanings, call: Tokens): void {
    const depth = this.pasting.filter((outer) => outer === name).length;
    if (depth >= MAX_SELF_NESTING || this.pasting.length >= MAX_PREPROCESSOR_NESTING) return text.giveUp();
    // Only the outermost macro surely pastes its arguments as they are written.
    const argumentsAreExpanded = this.pasting.length > 0;
    this.pasting.push(name);
    for (const macro of meanings.definitions) {
      if (macro.parameters && call.length === 0) {
        text.namesAnything = true;
        continue;
      }
      const tokens = substitute(macro, macro.parameters ? splitArguments(macro, call.slice(1, -1)) : [], {
        expandArgument: (argument) => argument,
        spellForPaste: (token) => {
          if (argumentsAreExpanded && token.kind === 'identifier' && this.allMeanings(token.text)) text.namesAnything = true;
          return token.text;
        },
        mayProduce: (count) => (this.pasteBudget -= count) >= 0,
      });
      if (this.pasteBudget < 0) text.giveUp();
      else text.addPart(this.survey(macro.parameters ? tokens : [...tokens, ...call], undefined, undefined));
    }
    this.pasting.pop();
  }
}

/** Drops `extern "C"` and its opening brace, which only a C++ compiler sees. */
export function withoutLinkage(tokens: Tokens): Tokens {
  if (!tokens.some((token) => token.text === '"C"')) return tokens;
  const isLinkage = (index: number): boolean => tokens[index]?.text === 'extern' && tokens[index + 1]?.text === '"C"';
  return tokens.filter(
    (token, index) => !isLinkage(index) && !isLinkage(index - 1) && !(token.text === '{' && isLinkage(index - 2)),
  );
}

interface Owner {
  readonly meanings: Meanings;
  readonly parameters: readonly string[];
}

/** How many tokens one survey may make while it follows pastes, and how deep it follows a macro inside its own arguments. */
const PASTE_BUDGET = 100_000;
const MAX_SELF_NESTING = 4;

/** How often macros that are defined through each other may be summarised anew. */
const CYCLE_BUDGET = 10_000;

/** Of macros that are defined too deeply. */
const UNFATHOMED = new Meanings([]);
UNFATHOMED.text.giveUp();

function inherit(owner: Meanings, used: Meanings, takesFollowingArguments: boolean): void {
  owner.pastes ||= used.pastes;
  if (!takesFollowingArguments) return;
  owner.wantsArguments = true;
  owner.exposesArguments ||= used.exposesArguments;
}

function noteWord(text: OtherText, tokens: Tokens, index: number, meanings: Meanings | undefined, isCaptured: boolean): void {
  const token = tokens[index];
  const next = tokens[index + 1];
  text.names.add(token.text);
  if (isCaptured) text.captured.add(token.text);
  if (STATEMENT_KEYWORDS.has(token.text) || ASM_KEYWORDS.has(token.text)) text.hasEffects = true;
  if (token.text === '_Pragma') for (const word of wordsInString(tokens[index + 2]?.text ?? '')) text.names.add(word);
  if (!isName(token)) return;
  const isAttribute = tokens[index - 3]?.text === '__attribute__';
  if (next?.text === '(' && (!meanings || meanings.mayBeCalled) && !isAttribute) text.hasEffects = true;
  if (!meanings && (!next || next.kind === 'identifier' || next.text === '*')) text.typeNames.add(token.text);
}

function isUsedLikeMacro(tokens: Tokens, index: number): boolean {
  const [before, token, after] = [tokens[index - 1]?.text, tokens[index], tokens[index + 1]?.text];
  const isMember = before === '.' || before === '->';
  const isPasted = before === '##' || after === '##';
  if (!isName(token) || isMember || isPasted || tokens[index - 3]?.text === '__attribute__') return false;
  const isStatement = after === ';' && (before === undefined || ';{}'.includes(before));
  return after === '(' || isStatement || looksLikeMacro(token.text);
}

function noteOperator(text: OtherText, tokens: Tokens, partners: readonly number[], index: number): void {
  const operator = tokens[index].text;
  if (operator === '[') text.hasSquareBrackets = true;
  if (operator === ';' || operator === '++' || operator === '--' || ASSIGNMENT_OPERATORS.has(operator)) text.hasEffects = true;
  if (tokens[index + 1]?.text !== '(') return;
  const isCast = operator === ')' && partners[index] >= 0 && TYPE_KEYWORDS.has(tokens[partners[index] + 1].text);
  if (operator === ']' || (operator === ')' && !isCast)) text.hasEffects = true;
}

function loosenByArguments(text: OtherText, tokens: Tokens, partners: readonly number[], open: number): void {
  let first = open + 1;
  for (let index = first; index <= partners[open]; index++) {
    if (tokens[index].text === ',' || index === partners[open]) {
      text.loosen(shapeOf(tokens, partners, first, index));
      first = index + 1;
    } else if (partners[index] > index) {
      index = partners[index];
    }
  }
}
