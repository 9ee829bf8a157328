import type { Location } from 'vscode-languageserver';
import { URI } from 'vscode-uri';

import { obtain } from '../base/collections';
import type { Span } from '../graph/flow-graph';
import { OpenFile } from './open-file';

/** Converts offsets in any file, open or not. It keeps the texts that it has read, so it serves for one answer. */
export class Places {
  private readonly saved = new Map<string, OpenFile>();

  constructor(
    private readonly read: (path: string) => string | undefined,
    private readonly open: ReadonlyMap<string, OpenFile> = new Map(),
  ) {}

  fileAt(path: string): OpenFile {
    const item = (): OpenFile =>
      new OpenFile({ uri: URI.file(path).toString(), languageId: '', version: 0, text: this.read(path) ?? '' }, path);
    return this.open.get(path) ?? obtain(this.saved, path, item);
  }

  locationOf(path: string, span: Span): Location {
    const file = this.fileAt(path);
    return { uri: file.uri, range: file.rangeOf(span) };
  }
}
