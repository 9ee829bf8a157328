import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { mock } from 'node:test';

import { CacheFolder } from '../../server/src/host/cache-folder';
import { IncluderSearch } from '../../server/src/host/includer-search';
import { possibleIncludesIn } from '../../server/src/languages/c/preprocess/possible-includes';
import { Client } from '../lsp/client';
import { faint, folderWith } from './support';

const PART = 'static int calls, spare;\nvoid work(int n) {\n  calls = n;\n  spare = n;\n}\n';
const TEST = '#include "../src/part.c"\nint main(void) {\n  work(1);\n  return calls;\n}\n';

/** The variables with warnings in one file. */
function reported(files, file = 'src/part.c', ...given) {
  const { stdout } = faint(folderWith(files), 'check', '--format', 'json', ...given);
  const { findings } = JSON.parse(stdout).files.find((each) => each.path === file);
  return findings.filter(({ severity }) => severity === 'warning').map(({ variable }) => variable);
}

describe('a C file that another includes', () => {
  it('keeps the statics that the includer names, and only those', () => {
    assert.deepEqual(reported({ 'src/part.c': PART }), ['calls', 'spare']);
    assert.deepEqual(reported({ 'src/part.c': PART, 'tests/check.c': `// spare\n${TEST}` }), ['spare']);
  });

  it('tells a member from a static after a decrement', () => {
    const test = '#include "part.c"\nint more(struct s *p, int n) { return p->spare + (n-->calls); }\n';
    assert.deepEqual(reported({ 'src/part.c': PART, 'src/check.c': test }), ['spare']);
  });

  it('is known for one anywhere in its repository, whatever folder is checked', () => {
    const files = { '.git/HEAD': '', 'src/part.c': PART, 'tests/check.cpp': TEST };
    assert.deepEqual(reported(files, 'src/part.c', 'src'), ['spare']);
  });

  it('keeps those that another part of a unity build names', () => {
    const files = {
      'src/part.c': PART,
      'src/inner.c': '#include <src/part.c>\n',
      'src/other.c': 'int count(void) { return calls; }\n',
      'all.c': '#include "src/inner.c"\n#include "src/other.c"\n',
    };
    assert.deepEqual(reported(files), ['spare']);
  });

  it('is not taken for a namesake in another folder', () => {
    assert.deepEqual(reported({ 'lib/part.c': PART, 'src/part.c': '', 'tests/check.c': TEST }, 'lib/part.c'), ['calls', 'spare']);
  });

  it('is not taken for a namesake that lies beside the includer', () => {
    const files = { 'src/part.c': PART, 'tests/part.c': '', 'tests/check.c': TEST.replace('../src/', '') };
    assert.deepEqual(reported(files), ['calls', 'spare']);
  });

  for (const include of ['#define UNIT "src/part.c"\n#include UNIT', '#define QUOTE(name) #name\n#include QUOTE(src/part.c)']) {
    it(`is known for one by ${include.split('\n')[1]}`, () => {
      assert.deepEqual(reported({ 'src/part.c': PART, 'check.c': TEST.replace(/.*/, include) }), ['spare']);
    });
  }

  it('keeps a static whose name the includer may paste together', () => {
    const part = PART.replaceAll('calls', 'calls_2');
    const test = `#define NTH(name, n) name##_##n\n${TEST.replace('calls', 'NTH(calls, 2)')}`;
    assert.deepEqual(reported({ 'src/part.c': part, 'tests/check.c': test }), ['spare']);
    const unrelated = test.replace('name##_##n', 'name##_##n##_max');
    assert.deepEqual(reported({ 'src/part.c': part, 'tests/check.c': unrelated }), ['calls_2', 'spare']);
  });

  for (const name of ['part.c', 'part.h']) {
    it(`may use a macro of the includer that reads a local, as ${name}`, () => {
      const part = 'void work(int n) {\n  int state;\n  state = n;\n  TRACE();\n}\n';
      const main = `void show(int);\n#define TRACE() show(state)\n#include "${name}"\n`;
      assert.deepEqual(reported({ [name]: part, 'main.c': main }, name), []);
    });
  }

  describe('takes an undeclared name for a macro', () => {
    const part = 'void work(int n) {\n  int state;\n  state = n;\n  trace();\n}\n';
    const macro = 'void show(int);\n#define trace() show(state)\n';
    const found = (main) => reported({ 'part.c': part, 'trace.h': macro, 'main.c': main }, 'part.c');

    it('where the includer may define it first', () => {
      assert.deepEqual(found(`${macro}#include "part.c"\n`), []);
      assert.deepEqual(found('#include "trace.h"\n#include "part.c"\n'), []);
      assert.deepEqual(found('#include "lost.h"\n#include "part.c"\n'), []);
      assert.deepEqual(found('#define HOOK PATH(trace)\n#include HOOK\n#include "part.c"\n'), []);
    });

    it('nowhere else', () => {
      assert.deepEqual(found('void trace(void);\n#include "part.c"\n'), ['state']);
      assert.deepEqual(found('#include "part.c"\n#include "lost.h"\n#include "trace.h"\n'), ['state']);
    });
  });

  it('keeps the statics that such a macro names, and only those', () => {
    const part = `${PART}void trace(void) {\n  TRACE();\n}\n`;
    const main = 'void show(int);\n#define TRACE() show(calls)\n#include "src/part.c"\n';
    assert.deepEqual(reported({ 'src/part.c': part, 'main.c': main }), ['spare']);
  });

  it('is searched for nearest first, up to a limit', () => {
    const folder = folderWith({ 'src/part.c': '', 'src/near.c': '#include "part.c"', 'far.c': '#include "src/part.c"' });
    const found = (maxEntries) => new IncluderSearch([folder], { maxEntries }).includersOf(path.join(folder, 'src/part.c'));
    assert.deepEqual(found(2), [path.join(folder, 'src/near.c')]);
    assert.equal(found(3).length, 2);
  });

  it('is found behind thousands of nearer sources, and in a grammar', () => {
    const near = Object.fromEntries(Array.from({ length: 2100 }, (_, index) => [`src/${index}.h`, '']));
    assert.deepEqual(reported({ ...near, 'src/part.c': PART, 'tests/check.y': TEST }, 'src/part.c', 'src/part.c'), ['spare']);
  });

  it('is searched for again only in the sources that have changed', () => {
    const others = Object.fromEntries([...'abcdefgh'].map((name) => [`${name}.c`, '']));
    const folder = folderWith({ ...others, 'part.c': '', 'all.c': '#include "part.c"' });
    const cache = new CacheFolder(folderWith({}));
    const later = Date.now() + 60_000;
    mock.method(Date, 'now', () => later);
    const reads = mock.method(fs, 'readFileSync').mock;
    const search = () => {
      reads.resetCalls();
      const found = new IncluderSearch([folder], { cache }).includersOf(path.join(folder, 'part.c'));
      const read = reads.calls.map((call) => String(call.arguments[0])).filter((file) => file.endsWith('.c'));
      return [found, read].map((files) => files.map((file) => path.basename(file)).join());
    };
    try {
      assert.equal(search()[0], 'all.c');
      assert.deepEqual(search(), ['all.c', '']);
      fs.writeFileSync(path.join(folder, 'a.c'), '#include "part.c"');
      assert.deepEqual(search(), ['a.c,all.c', 'a.c']);
    } finally {
      mock.restoreAll();
    }
  });

  it('is known for one however the directive is spelled', () => {
    const namesIn = (text) => possibleIncludesIn(text).map(({ name }) => name);
    const directives = ['# /* all */ include "a/b.c"', '#include \\\n <a/b.c>', '#include Q ( a/b.c )', '#define U \\\n a/b.c'];
    for (const text of [...directives, '#define U <a/b.c>']) assert.deepEqual(namesIn(text), ['a/b.c'], text);
    for (const text of ['#include', '#include <a.c', '#include U', '#define F(a) a.c', '#define C p->a.c'])
      assert.deepEqual(namesIn(text), [], text);
  });

  it('follows its includers in the editor, as they come, change and go', async () => {
    const client = new Client({ 'src/part.c': PART, 'tests/check.c': '' });
    await client.start();
    try {
      const document = client.open('src/part.c', PART);
      const countAfterSaving = async (text) => {
        const uri = client.uriOf('tests/check.c');
        fs.writeFileSync(new URL(uri), text);
        client.notify('workspace/didChangeWatchedFiles', { changes: [{ uri, type: 2 }] });
        return (await document.diagnostics()).length;
      };
      assert.equal((await document.diagnostics()).length, 2);
      assert.equal(await countAfterSaving(TEST), 1);
      assert.equal(await countAfterSaving(TEST.replace('calls', 'calls + spare')), 0);
      assert.equal(await countAfterSaving(''), 2);
    } finally {
      await client.stop();
    }
  });
});
