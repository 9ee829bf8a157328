import type { Work } from '../../base/work';
import type { FrontEnd, Language, Source, TranslateOptions, Translation } from '../language';
import { FileParser, HeaderCache, TokenCount } from './file-parser';
import { commentSpansIn } from './syntax/comments';
import { Linker } from '../../link/linker';
import { type LoweredFile, lowerFile } from './lower/lower-file';
import { translationOf } from './translation';

export const c: Language = {
  id: 'c',
  extensions: ['.c', '.h'],
  reportsUnsetOn: 'every run',
  reportsConstantsIn: 'conditions',
  comments: {
    spansIn: commentSpansIn,
    // C89 has no line comments.
    lineOf: (words) => `/* ${words} */`,
  },
  load: (host) => {
    const headers = new HeaderCache(host);
    return Promise.resolve(() => new CFrontEnd(headers));
  },
};

class CFrontEnd implements FrontEnd {
  private parsers = new Map<string, FileParser>();
  private readonly linker = new Linker();

  constructor(private readonly headers: HeaderCache) {}

  *translate(sources: readonly Source[], { wholeProgram, skipsAssumptions }: TranslateOptions): Work<Translation> {
    const parsers = new Map<string, FileParser>();
    const files: LoweredFile[] = [];
    const tokens = new TokenCount();
    for (const source of sources) {
      const parser = this.parsers.get(source.path) ?? new FileParser(this.headers);
      this.parsers.set(source.path, parser);
      parsers.set(source.path, parser);
      files.push(yield* lowerFile(source, yield* parser.parse(source, tokens)));
    }
    this.parsers = parsers;
    const units = files.map(({ unit }) => unit);
    return translationOf(files, yield* this.linker.link(units, wholeProgram, skipsAssumptions));
  }
}
