// The random choices of one program, and the conditionals that they give.

import { Random } from '../../support/random';

export type Lines = string[];

const FLAGS = ['USE_A', 'USE_B', 'USE_C', 'USE_D'];

export class Choices extends Random {
  /** Each is either undefined or 1. */
  readonly flags = FLAGS.slice(0, 2 + this.below(3));
  /** What conditions may test: the flags, and macros that are defined from them. None changes after its first use. */
  readonly testable = [...this.flags];
  private readonly enabled = new Map<string, boolean>();
  private readonly percentEnabled = this.pick([10, 20, 40, 70]);
  private names = 0;

  pick<Element>(elements: readonly Element[]): Element {
    return elements[this.below(elements.length)];
  }

  chance(percent: number): boolean {
    return this.below(100) < percent;
  }

  /** Each program has only some features, so that one which pins variables does not hide the faults of all others. */
  has(feature: string): boolean {
    if (!this.enabled.has(feature)) this.enabled.set(feature, this.chance(this.percentEnabled));
    return this.enabled.get(feature) === true;
  }

  /** Builds one of the forms whose feature this program has, or else the plain one. */
  form<Result>(forms: Record<string, () => Result | undefined>, plain: () => Result): Result {
    const names = Object.keys(forms).filter((name) => this.has(name));
    return (names.length > 0 ? forms[this.pick(names)]() : undefined) ?? plain();
  }

  times<Element>(least: number, most: number, build: () => Element): Element[] {
    return Array.from({ length: least + this.below(most - least + 1) }, build);
  }

  name(prefix: string): string {
    return `${prefix}${this.names++}`;
  }

  literal(): string {
    return `${this.below(40)}u`;
  }

  /** The directive that opens a conditional. */
  opening(): string {
    return this.chance(50) ? `${this.pick(['#ifdef', '#ifndef'])} ${this.pick(this.testable)}` : `#if ${this.condition(2)}`;
  }

  /** A conditional of which every configuration takes exactly one arm. */
  oneArm(arm: () => Lines): Lines {
    return this.conditional(() => (this.chance(10) ? this.oneArm(arm) : arm()), true);
  }

  /** A conditional of which a configuration may take no arm. */
  optional(arm: () => Lines): Lines {
    return this.conditional(() => (this.chance(10) ? this.optional(arm) : arm()), false);
  }

  private conditional(arm: () => Lines, hasElse: boolean): Lines {
    return [
      this.opening(),
      ...arm(),
      ...(this.chance(20) ? [`#elif ${this.condition(1)}`, ...arm()] : []),
      ...(hasElse ? ['#else', ...arm()] : []),
      '#endif',
    ];
  }

  private condition(depth: number): string {
    if (depth > 0 && this.chance(45))
      return `${this.pick(['', '', '!'])}(${this.condition(depth - 1)} ${this.pick(['&&', '||'])} ${this.condition(depth - 1)})`;
    const flag = this.pick(this.testable);
    return this.pick([flag, `!${flag}`, `defined(${flag})`, `!defined ${flag}`, `${flag} > 0`]);
  }
}

export const indented = (lines: Lines): Lines => lines.map((line) => (line.startsWith('#') ? line : `  ${line}`));

export const braced = (head: string, body: Lines): Lines => [`${head} {`.trim(), ...indented(body), '}'];

/** Two conditionals with one `opening` are taken in the same configurations. */
export const under = (opening: string, lines: Lines): Lines => [opening, ...lines, '#endif'];
