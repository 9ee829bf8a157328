// Holds the table of libc to what the machine's own headers say.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

import { isFunction, LIBRARY, libraryName, STANDARD_HEADERS } from '../../server/src/languages/c/library/library';
import { OTHER_HEADERS, UBIQUITOUS_HEADERS } from '../../server/src/languages/c/library/table';
import { folderWith } from '../cli/support';
import { hasGcc } from '../support/gcc';

const hasGlibc = hasGcc && fs.existsSync('/usr/include/gnu-versions.h');
const ATTRIBUTES = ['noreturn', 'warn_unused_result', 'pure', 'const'];
const includesOf = (headers) => [...headers].map((name) => `#if __has_include(<${name}>)\n#include <${name}>\n#endif\n`).join('');

function gcc(text: string, ...args: string[]) {
  const folder = folderWith({ 'a.c': text });
  const flags = ['-O2', '-w', '-fno-diagnostics-show-caret', '-D_GNU_SOURCE', '-D_FORTIFY_SOURCE=2'];
  const output = execFileSync('gcc', [...flags, 'a.c', ...args], { cwd: folder, encoding: 'utf8', maxBuffer: 1e8 });
  return { output, file: (name: string) => path.join(folder, name) };
}

/** The attributes of each function that the standard headers declare. */
function declaredFunctions() {
  const includes = includesOf(STANDARD_HEADERS);
  const prototypes = fs.readFileSync(gcc(includes, '-fsyntax-only', '-aux-info', 'aux').file('aux'), 'utf8');
  const names = [...new Set([...prototypes.matchAll(/\*\/ .*?(\w+) \((?!\*)/g)].map(([, name]) => name))];
  const tests = names.flatMap((name) => ATTRIBUTES.map((attribute) => `'0' + __builtin_has_attribute(${name}, ${attribute})`));
  const answers = execFileSync(
    gcc(`${includes}#undef noreturn\nint main(void) { puts((char[]){ ${tests}, 0 }); }`).file('a.out'),
    {
      encoding: 'utf8',
    },
  );
  return new Map(
    names.map((name, row) => [name, ATTRIBUTES.filter((_, column) => answers[row * ATTRIBUTES.length + column] === '1')]),
  );
}

(hasGlibc ? describe : describe.skip)('the table of libc', () => {
  let declared: Map<string, string[]>;
  before(() => (declared = declaredFunctions()));
  const having = (attribute) =>
    [...declared].filter(([name, all]) => all.includes(attribute) && !name.startsWith('__')).map(([name]) => name);
  const lacks = (trait) => (name) => !LIBRARY.get(name)?.traits.has(trait);

  it('has every function whose result must be used', () => {
    assert.ok(having('warn_unused_result').length > 100);
    assert.deepEqual(having('warn_unused_result').filter(lacks('mustUse')), []);
  });

  it('agrees on which functions never return', () => {
    const listed = [...LIBRARY.keys()].filter((name) => !lacks('noReturn')(name) && !name.startsWith('__'));
    assert.deepEqual(listed.sort(), having('noreturn').sort());
  });

  it('lets no pure function stand as a statement', () => {
    const pure = [...having('pure'), ...having('const')];
    assert.deepEqual(
      pure.filter((name) => !lacks('functions')(name)),
      [],
    );
  });

  it('lists each name under a header that has it', () => {
    for (const [header, contents] of Object.entries({ ...UBIQUITOUS_HEADERS, ...OTHER_HEADERS })) {
      const words = new Set(gcc(includesOf([`${header}.h`]), '-E', '-dD', '-P').output.match(/\w+/g));
      const absent = Object.values(contents)
        .join(' ')
        .match(/\w+/g)
        ?.filter((name) => !words.has(name));
      assert.deepEqual(absent, [], header);
    }
  });
});

describe('a name of the compiler', () => {
  it('is a builtin only with its prefix', () => {
    for (const name of ['expect', 'clz', 'unreachable']) {
      assert.equal(libraryName(name), undefined);
      assert.ok(isFunction(libraryName(`__builtin_${name}`)));
    }
  });
});
