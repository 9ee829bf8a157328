import assert from 'node:assert/strict';

import { finish } from '../../server/src/base/work';
import { Document } from '../../server/src/workspace/document';
import { AnalysisCache } from '../../server/src/workspace/analysis-cache';

/** Documents of which two fit together. Each analysis pauses three times and depends on /w/a.h. */
function documentsOf(count: number) {
  const kept = new AnalysisCache(250);
  const runs = { started: [] as number[], now: 0, most: 0 };
  const documents = Array.from({ length: count }, (_, index) => {
    const session = {
      *analyse() {
        runs.started.push(index);
        runs.most = Math.max(runs.most, ++runs.now);
        yield* [undefined, undefined, undefined];
        runs.now--;
        return { index, translation: { program: { procedures: [] }, dependencies: new Set(['/w/a.h']) } };
      },
    };
    const configure = (path, text) => ({ source: { path, text }, configurationFiles: [] });
    return new Document(`/w/${index}.c`, 'x'.repeat(300), {}, () => session, configure, kept);
  });
  return { documents, runs };
}

describe('the analyses that are kept', () => {
  it('are the most recently used, and the others are made again', () => {
    const { documents, runs } = documentsOf(3);
    for (const index of [0, 1, 0, 2, 0, 1]) assert.equal(finish(documents[index].analyse()).index, index);
    assert.deepEqual(runs.started, [0, 1, 2, 1]);
  });

  it('leave a dropped result current, until what it rests on changes', () => {
    const { documents } = documentsOf(3);
    const [snapshot] = documents.map((document) => finish(document.analyse()));
    assert.ok(documents[0].isCurrent(snapshot));
    assert.ok(documents[0].notice({ path: '/w/a.h', isCreatedOrDeleted: false }));
    assert.ok(!documents[0].isCurrent(snapshot));
  });

  it('run only as many at a time as fit, and each once, when all are asked for together', () => {
    const { documents, runs } = documentsOf(10);
    let waiting = documents.map((document) => document.analyse());
    while (waiting.length > 0) waiting = waiting.filter((work) => !work.next().done);
    assert.equal(runs.most, 2);
    assert.deepEqual(runs.started.toSorted(), [...documents.keys()]);
  });

  it('let one that nobody waits for give way', () => {
    const { documents, runs } = documentsOf(3);
    for (const document of documents) {
      const work = document.analyse();
      work.next();
      work.return(undefined);
    }
    finish(documents[0].analyse());
    assert.deepEqual(runs.started, [0, 1, 2, 0]);
  });
});
