// Words for what a pointer leads to, and for why it is not followed.

import type { Procedure, Span } from '../graph/flow-graph';
import type { MemoryObject, Mention, Reach, Step } from '../graph/trail';
import type { Translation } from '../languages/language';
import { type Location, locate } from './locations';

/** How text is written: plainly, or as Markdown. */
export interface Style {
  code(text: string): string;
  prose(text: string): string;
  strong(words: string): string;
  line(location: Location): string;
}

export const PLAIN: Style = {
  code: (text) => `'${text}'`,
  prose: (text) => text,
  strong: (words) => words,
  line: ({ line }) => `line ${line}`,
};

export const sentence = (words: string): string => `${words[0].toUpperCase()}${words.slice(1)}.`;

export class MemoryWords {
  constructor(
    private readonly translation: Translation,
    private readonly procedure: Procedure,
    private readonly style = PLAIN,
  ) {}

  mentionAt({ start, end }: Span): Mention | undefined {
    return this.translation.trailOf?.(this.procedure)?.mentions.find(({ span }) => span.start === start && span.end === end);
  }

  /** The step that made an edge with this span, unless a macro made several. */
  stepAt(span: Span): Step | undefined {
    const steps = this.translation.trailOf?.(this.procedure)?.steps.filter((step) => step.span === span && step.kind !== 'other');
    return steps?.length === 1 ? steps[0] : undefined;
  }

  nameOf({ kind, name, origin }: MemoryObject): string {
    const quoted = this.style.code(name);
    if (kind === 'variable') return quoted;
    const location = origin && locate(this.translation, this.procedure, origin);
    return location ? `the block from ${quoted} on ${this.style.line(location)}` : `what the caller passes in ${quoted}`;
  }

  /** Why the variable that is named at a span is pinned, with the line that is to blame. */
  whyPinned(span: Span, why: string): string {
    const object = this.mentionAt(span)?.objects.find(({ escape }) => escape?.why === why);
    return object ? this.whyEscaped(object) : this.style.prose(why);
  }

  whyEscaped({ escape, symbol }: MemoryObject): string {
    const { translation, style } = this;
    const own = escape?.span && locate(translation, this.procedure, escape.span);
    const location = own ?? (symbol === undefined ? undefined : this.escapeOfStatic(symbol, escape?.why));
    if (!location) return style.prose(escape?.why ?? '');
    return `${style.prose(escape?.why ?? '')} (${this.lineOf(location)})`;
  }

  /** With its file, if that is not the procedure's. */
  lineOf(location: Location): string {
    const { translation, procedure, style } = this;
    const isHere = location.path === locate(translation, procedure, procedure.span)?.path;
    return `${style.line(location)}${isHere ? '' : ` of ${style.code(location.path.replace(/.*[\\/]/, ''))}`}`;
  }

  /** One clause for each reason why what an access touches is not tracked. */
  whyNotFollowed({ objects, isOpen }: Reach): string[] {
    const clauses = objects
      .filter(({ isTracked }) => !isTracked)
      .map((object) =>
        object.escape && object.kind !== 'pointee'
          ? `${this.nameOf(object)} is not tracked, because ${this.whyEscaped(object)}`
          : `${this.style.code(object.name)} points to the caller's memory, which the caller may use`,
      );
    return isOpen ? [...clauses, 'the pointer may lead to memory that is not followed'] : clauses;
  }

  private escapeOfStatic(symbol: string, why: string | undefined): Location | undefined {
    for (const procedure of this.translation.program.procedures) {
      const { escape } = this.translation.trailOf?.(procedure)?.objects.find((each) => each.symbol === symbol) ?? {};
      if (escape?.span && escape.why === why) return locate(this.translation, procedure, escape.span);
    }
    return undefined;
  }
}
