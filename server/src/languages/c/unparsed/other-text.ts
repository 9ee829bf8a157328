import type { Variation } from '../syntax/tokens';

export type Shape = Variation['shape'];

/** What is known of text that only other configurations have. It is not changed once it has been handed on. */
export class OtherText {
  readonly names = new Set<string>();
  readonly captured = new Set<string>();
  /** The names that stand where a type's name could. */
  readonly typeNames = new Set<string>();
  /** Once a header is missing: the names that are no known macros, but are called or spelt as macros are. */
  possibleMacros: Set<string> | undefined = undefined;
  namesAnything = false;
  hasEffects = false;
  hasSquareBrackets = false;
  /** It may stop in the middle of a declaration, and so add to the one that follows. */
  isOpenEnded = false;
  shape: Shape = 'operand';

  /** Adds text that may stand in the same place. */
  addAlternative(other: OtherText): this {
    this.addPart(other);
    this.loosen(other.shape);
    this.isOpenEnded ||= other.isOpenEnded;
    return this;
  }

  /** Adds text that lies somewhere inside. */
  addPart(other: OtherText): void {
    for (const name of other.names) this.names.add(name);
    for (const name of other.captured) this.captured.add(name);
    for (const name of other.typeNames) this.typeNames.add(name);
    if (other.possibleMacros) for (const name of other.possibleMacros) this.addPossibleMacro(name);
    this.namesAnything ||= other.namesAnything;
    this.hasEffects ||= other.hasEffects;
    this.hasSquareBrackets ||= other.hasSquareBrackets;
    if (other.shape === 'statements' || other.shape === 'unstructured') this.loosen(other.shape);
  }

  addPossibleMacro(name: string): void {
    (this.possibleMacros ??= new Set()).add(name);
  }

  loosen(shape: Shape): void {
    this.shape = looser(this.shape, shape);
  }

  capture(names: Iterable<string>): void {
    for (const name of names) this.captured.add(name);
  }

  /** Nothing can be said of it. */
  giveUp(): void {
    this.namesAnything = true;
    this.hasEffects = true;
    this.shape = 'unstructured';
  }
}

export function looser(left: Shape, right: Shape): Shape {
  return SHAPES.indexOf(left) < SHAPES.indexOf(right) ? right : left;
}

const SHAPES: readonly Shape[] = ['operand', 'fragment', 'statements', 'unstructured'];
