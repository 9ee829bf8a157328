import { obtain } from '../../base/collections';
import type { Work } from '../../base/work';
import type { Span } from '../../graph/flow-graph';
import type { FrontEnd, Language, Source, Summarised, TranslateOptions, Translation } from '../language';
import { FileParser, HeaderCache, TokenCount } from './file-parser';
import { commentSpansIn } from './syntax/comments';
import { Linker } from '../../link/linker';
import { type LoweredFile, lowerFile } from './lower/lower-file';
import { Project } from '../../project/project';
import { NOTHING_KNOWN, type Outside } from '../../project/summary';
import { FileIndexer } from './index/index-file';
import { storesToOwnMembers } from './index/own-members';
import { isHeaderPath } from './paths';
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

interface FileState {
  readonly parser: FileParser;
  readonly indexer: FileIndexer;
  /** The last link of the file by itself. */
  alone?: Project;
}

class CFrontEnd implements FrontEnd {
  private readonly states = new Map<string, FileState>();
  private readonly linker = new Linker();

  constructor(private readonly headers: HeaderCache) {}

  *translate(sources: readonly Source[], { wholeProgram, skipsAssumptions, outsideOf }: TranslateOptions): Work<Translation> {
    const files: LoweredFile[] = [];
    const tokens = new TokenCount();
    for (const source of sources) {
      const file = yield* this.lower(source, tokens);
      const outside = source.outside ?? outsideOf?.(() => this.stateOf(source).indexer.summarise(file));
      files.push({ ...file, unit: { ...file.unit, outside: outside ?? (yield* this.outsideOf(file)) } });
    }
    const paths = new Set(sources.map(({ path }) => path));
    for (const path of this.states.keys()) if (!paths.has(path)) this.states.delete(path);
    const units = files.map(({ unit }) => unit);
    return translationOf(files, yield* this.linker.link(units, wholeProgram, skipsAssumptions));
  }

  *translatePart(source: Source, span: Span): Work<Translation | undefined> {
    // The rest of a header may show that it is C++.
    const parsed = isHeaderPath(source.path) ? undefined : this.stateOf(source).parser.partOf(span);
    if (!parsed) return undefined;
    const file = yield* lowerFile(source, parsed, true);
    return translationOf([file], yield* new Linker().link([file.unit], false, true));
  }

  *summarise(source: Source): Work<Summarised> {
    const file = yield* this.lower(source, new TokenCount());
    // A copy is plain data, which does not hold on to the file.
    return { summary: { ...this.stateOf(source).indexer.summarise(file) }, dependencies: file.parsed.dependencies };
  }

  private *lower(source: Source, tokens: TokenCount): Work<LoweredFile> {
    return yield* lowerFile(source, yield* this.stateOf(source).parser.parse(source, tokens));
  }

  private *outsideOf(file: LoweredFile): Work<Outside> {
    if (!storesToOwnMembers(file)) return NOTHING_KNOWN;
    const { source } = file;
    const state = this.stateOf(source);
    state.alone = yield* Project.of([{ path: source.path, summary: state.indexer.summarise(file) }], 'part', state.alone);
    return state.alone.outsideOf(source.path);
  }

  private stateOf({ path }: Source): FileState {
    return obtain(this.states, path, () => ({ parser: new FileParser(this.headers), indexer: new FileIndexer() }));
  }
}
