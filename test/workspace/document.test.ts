import assert from 'node:assert/strict';

import { finish } from '../../server/src/base/work';
import { Document } from '../../server/src/workspace/document';

/** A document whose analysis pauses once, depends on /w/a.h, and fails on the text "bad". */
function documentOf(text: string) {
  const log: string[] = [];
  const session = {
    *analyse([source]) {
      log.push(`start ${source.text}`);
      try {
        yield;
        if (source.text === 'bad') throw new Error('broken');
        return { text: source.text, translation: { program: { procedures: [] }, dependencies: new Set(['/w/a.h']) } };
      } finally {
        log.push(`end ${source.text}`);
      }
    },
  };
  return {
    document: new Document(
      '/w/a.c',
      text,
      { includePaths: [], defines: [] },
      () => session,
      (path, text) => ({ source: { path, text }, configurationFiles: [] }),
    ),
    log,
  };
}

describe('a document', () => {
  it('shares one run between all who wait', () => {
    const { document, log } = documentOf('one');
    const first = document.analyse();
    first.next();
    assert.equal(finish(document.analyse()), finish(first));
    assert.deepEqual(log, ['start one', 'end one']);
  });

  it('drops the run that an edit has made useless', () => {
    const { document, log } = documentOf('one');
    const waiting = document.analyse();
    waiting.next();
    document.edit('two');
    assert.equal(finish(waiting).text, 'two');
    assert.deepEqual(log, ['start one', 'end one', 'start two', 'end two']);
  });

  it('goes stale only for its dependencies, and for new files of their names', () => {
    const staleFor = (path, isCreatedOrDeleted) => {
      const { document } = documentOf('one');
      const snapshot = finish(document.analyse());
      return document.notice({ path, isCreatedOrDeleted }) && !document.isCurrent(snapshot);
    };
    assert.deepEqual([staleFor('/w/a.h', false), staleFor('/w/lib/a.h', true)], [true, true]);
    assert.deepEqual([staleFor('/w/lib/a.h', false), staleFor('/w/b.h', true)], [false, false]);
  });

  it('runs again where a dependency changed before it was known to be one', () => {
    const { document, log } = documentOf('one');
    const waiting = document.analyse();
    waiting.next();
    document.notice({ path: '/w/a.h', isCreatedOrDeleted: false });
    finish(waiting);
    assert.deepEqual(log, ['start one', 'end one', 'start one', 'end one']);
  });

  it('keeps a failure until the next edit', () => {
    const { document, log } = documentOf('bad');
    assert.throws(() => finish(document.analyse()), /broken/);
    assert.throws(() => finish(document.analyse()), /broken/);
    assert.deepEqual(log, ['start bad', 'end bad']);
    document.edit('good');
    assert.equal(finish(document.analyse()).text, 'good');
  });
});
