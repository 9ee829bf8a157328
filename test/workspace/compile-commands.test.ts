import assert from 'node:assert/strict';

import fc from 'fast-check';

import { posixWords, windowsWords } from '../../server/src/workspace/command-words';
import { DEFAULT_SETTINGS } from '../../server/src/workspace/settings';
import { Sources } from '../../server/src/workspace/sources';
import { finish } from '../../server/src/base/work';
import { FileParser, HeaderCache } from '../../server/src/languages/c/file-parser';
import { firstAlternatives } from '../c/parse-support';
import { testHost } from '../support/host';

/** /w/src/a.c, as these commands compile it in /w. */
function configured(commands: string[], files = {}, text = '') {
  const database = JSON.stringify(commands.map((command) => ({ directory: '/w', file: 'src/a.c', command })));
  const host = testHost({ '/w/compile_commands.json': database, ...files });
  return { host, ...new Sources(host).configure('/w/src/a.c', text, DEFAULT_SETTINGS) };
}

const flagsOf = (command: string, files = {}) => configured([command], files).source.flags;

function expanded(command: string, text: string, files = {}): string {
  const { host, source } = configured([command], files, text);
  const { items } = finish(new FileParser(new HeaderCache(host)).parse(source));
  return items.flatMap(({ item }) => firstAlternatives(item.tokens).map((token) => token.text)).join(' ');
}

describe('the words of a command', () => {
  it('are split as by a shell that expands nothing', () => {
    const command = String.raw`-DS=\"a\" '-DF(x)=x + 1' -DC=#fff # -DH=$HOME -DO=${'${'}x -DP="\"a\n b\"" a*b`;
    const words = ['-DS="a"', '-DF(x)=x + 1', '-DC=#fff', '#', '-DH=$HOME', '-DO=${x', '-DP="a\\n b"', 'a*b'];
    assert.deepEqual(posixWords(command), words);
  });

  it('come back from their quoting', () => {
    const quoted = (word: string) => `"${word.replace(/["\\]/g, '\\$&')}"`;
    fc.assert(
      fc.property(fc.array(fc.string()), (words) => assert.deepEqual(posixWords(words.map(quoted).join(' ')), words)),
      { seed: 1 },
    );
  });

  it('keep their backslashes on Windows', () => {
    const command = String.raw`/I"C:\a b\\" /I\\host\c /DS=\"it's\"`;
    assert.deepEqual(windowsWords(command), ['/IC:\\a b\\', '/I\\\\host\\c', '/DS="it\'s"']);
  });
});

describe("the build's flags", () => {
  const folders = ['quote', 'plain', 'system', 'after'];
  const headers = (from: number, name = 'x.h') =>
    Object.fromEntries(folders.slice(from).map((folder) => [`/w/${folder}/${name}`, `#define X ${folder}`]));
  const command = 'cc -idirafter after -Isystem -isystem system -I plain -iquote quote';

  it('give the order of the search, however they are ordered themselves', () => {
    const found = (include: string) =>
      folders.map((_, from) => expanded(command, `#include ${include}\nX`, { ...headers(from), '/w/other/x.h': '' }));
    assert.deepEqual(found('"x.h"'), folders);
    assert.deepEqual(found('<x.h>'), ['plain', 'plain', 'system', 'after']);
  });

  it('put the standard headers between -isystem and -idirafter', () => {
    assert.equal(expanded(command, '#include <stdio.h>\nX', headers(2, 'stdio.h')), 'system');
    assert.equal(expanded(command, '#include <stdio.h>\nX', headers(3, 'stdio.h')), 'X');
  });

  it('let #include_next go down the whole chain', () => {
    const next = '#include_next <x.h>\n';
    assert.equal(expanded(command, '#include <x.h>\nX', { ...headers(3), '/w/plain/x.h': next, '/w/system/x.h': next }), 'after');
  });

  it('look for a forced include in the working folder and then on the path, but not beside the file', () => {
    const beside = { '/w/src/x.h': '#define X beside', ...headers(1) };
    assert.equal(expanded('cc -include x.h -Iplain', 'X', beside), 'plain');
    assert.equal(expanded('cc -include x.h -Iplain', 'X', { ...beside, '/w/x.h': '#define X working' }), 'working');
    assert.equal(expanded('cl /FIx.h /Iplain', 'X', beside), 'beside');
    assert.deepEqual(flagsOf('cc -include a.h --imacros=b.h').forcedIncludes, ['b.h', 'a.h']);
  });

  for (const [options, text, result] of [
    ['-DA -UA -UB -D B=2', 'A B', 'A 2'],
    ['-U__linux__', '__linux__', '__linux__'],
    ['-std=gnu11 -std=c99', '__STDC_VERSION__ __STRICT_ANSI__', '199901L 1'],
    ['-ansi -std=gnu11', '__STDC_VERSION__ __STRICT_ANSI__', '201112L __STRICT_ANSI__'],
    ['-U__STRICT_ANSI__ -ansi', '__STDC_VERSION__ __STRICT_ANSI__', '__STDC_VERSION__ __STRICT_ANSI__'],
    ['-fopenmp', '_OPENMP', '201511'],
    ['-fopenmp -fno-openmp', '_OPENMP', '_OPENMP'],
    ['-Wp,-DA=1,-D,B=2,-MD,a.d -DA=3', 'A B', '1 2'],
    ['-Xclang -D -Xclang A=4 -Xpreprocessor -fopenmp', 'A _OPENMP', '4 201511'],
    ['-DA=#1 -o -DB -MT -DB -DC=5', 'B C', 'B 5'],
  ]) {
    it(`define what ${options} does`, () => assert.equal(expanded(`ccache cc ${options}`, text), result));
  }

  it("are MSVC's behind a launcher, and only for MSVC", () => {
    const flags = flagsOf('/usr/bin/sccache CL.exe /nologo /I a -Ib /external:I c /DA#1 /U B /W4 /Fox.obj /c src/a.c /link /DLL');
    assert.deepEqual(
      [flags.includePaths, flags.systemPaths, flags.macros, flags.notUnderstood],
      [['/w/a', '/w/b'], ['/w/c'], [{ define: 'A=1' }, { undefine: 'B' }], []],
    );
    assert.deepEqual(flagsOf('cc /Users/b.c /Data/c.c').macros, []);
  });

  it('give folders under a prefix or the sysroot', () => {
    const flags = flagsOf('cc -I=/a -iprefix p/ -iwithprefixbefore b -iwithprefix c -isystem$SYSROOT/d --sysroot=/s');
    assert.deepEqual(flags.includePaths, ['/s/a', '/w/p/b']);
    assert.deepEqual(flags.systemPaths, ['/w/p/c', '/s/d']);
  });

  it('order those folders as gcc does', () => {
    const flags = flagsOf('cc -iprefix p/ -iwithprefixbefore b -isysroot /headers --sysroot=/s -I=/a');
    assert.deepEqual(flags.includePaths, ['/headers/a', '/w/p/b']);
  });

  it('split the search at -I-', () => {
    const files = { '/w/src/a.h': 'beside', '/w/one/a.h': 'one', '/w/two/a.h': 'two' };
    assert.equal(expanded('cc -Ione -I- -Itwo', 'int\n#include "a.h"\n,\n#include <a.h>\n;', files), 'int one , two ;');
  });

  it('tell an #include_next where to go on, by how its file was found', () => {
    const files = { '/w/q/a.h': 'first', '/w/src/r/a.h': '#include_next <a.h>', '/w/s/a.h': 'last', '/w/t/a.h': 'between' };
    const command = 'cc -Iq -Isrc -It -Isrc/r -Is';
    assert.equal(expanded(command, 'int\n#include "r/a.h"\n;', files), 'int first ;');
    assert.equal(expanded(command, 'int\n#include <r/a.h>\n;', files), 'int between ;');
  });

  it('are named where they could matter and are not understood', () => {
    const harmless = '-Wall -O2 -g -fPIC -MD -MF a.d -x c -c src/a.c -o a.o -lm';
    const { notUnderstood, forcedIncludes } = flagsOf(
      `cc ${harmless} -m32 -include-pch p --sysroot=/s -std=c++17 -iwithprefix i $FLAGS -I`,
    );
    assert.deepEqual(notUnderstood, ['-m32', '-include-pch p', '--sysroot=/s', '-std=c++17', '-iwithprefix i', '$FLAGS', '-I']);
    assert.deepEqual(forcedIncludes, []);
  });

  it('come from nested response files, which are dependencies', () => {
    const files = { '/w/r/a.rsp': '-Ione\r\n@b.rsp @gone.rsp', '/w/b.rsp': '"-Itwo words"' };
    const { source, configurationFiles } = configured(['cc @r/a.rsp -Ithree'], files);
    assert.deepEqual(source.flags.includePaths, ['/w/one', '/w/two words', '/w/three']);
    assert.deepEqual(source.flags.unreadFiles, [{ name: '@/w/gone.rsp', fault: 'there is no such response file' }]);
    assert.deepEqual(configurationFiles.slice(-3), ['/w/r/a.rsp', '/w/b.rsp', '/w/gone.rsp']);
    assert.match(flagsOf('cc @a', { '/w/a': '@a @a' }).unreadFiles[0].fault, /limit of 100/);
  });

  it('are kept for each entry of a file', () => {
    const { source } = configured(['cc -DA', 'cc -DB']);
    assert.deepEqual(
      [source.flags, ...source.otherFlags].map(({ macros }) => macros),
      [[{ define: 'A' }], [{ define: 'B' }]],
    );
  });
});
