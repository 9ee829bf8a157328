import type { Span } from '../../graph/flow-graph';
import type { Item, ParsedFile } from './syntax/ast';

/**
 * The headers of one parse that were not found. One that only another configuration includes, such as a `config.h` that is
 * not generated yet, counts only once code may depend on it.
 */
export class MissingHeaders {
  private readonly counted = new Map<string, Span>();
  private readonly ofOthers = new Map<string, Span>();
  private followsStatic = false;

  get list(): ParsedFile['missingHeaders'] {
    return [...this.counted].map(([name, span]) => ({ name, span }));
  }

  add(name: string, span: Span, isDefault: boolean): void {
    const headers = isDefault || this.followsStatic ? this.counted : this.ofOthers;
    if (!headers.has(name)) headers.set(name, span);
  }

  /** A header's own code can use the statics that are declared before it. */
  noteItem({ definitions }: Item): void {
    this.followsStatic ||= definitions.some(declaresStatic);
  }

  /** Code uses a name that may be one of their macros. */
  noteUnknownName(): void {
    for (const [name, span] of this.ofOthers) this.add(name, span, true);
    this.ofOthers.clear();
  }
}

/** Arrays and constants have no stores to report, and old code puts a version string before its includes. */
function declaresStatic(definition: Item['definitions'][number]): boolean {
  if (definition.kind === 'unparsed') return false;
  const declarators = definition.kind === 'function' ? [definition.declarator] : definition.declarators;
  return declarators.some(({ entity: { storage, type } }) => storage === 'internal' && type.kind !== 'array' && !type.const);
}
