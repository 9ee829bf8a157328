import assert from 'node:assert/strict';

import { faint, folderWith } from './support';

const filesWith = (count: number, textOf: (index: number) => string) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [`f${index}.c`, textOf(index)]));

describe('what a run did not see', () => {
  const lacking = filesWith(12, (index) => `#include "all.h"\n#include "own${index}.h"\n`);

  it('ends a text run, with the causes and what would mend them', () => {
    const folder = folderWith({
      ...lacking,
      'broken.c': 'void f(void) { @ }\nvoid g(void) {}\n',
      'x.h': 'class A {};\nint h() { return 1; }\n',
    });
    const ending = faint(folder, 'check').stdout.split('Not seen:\n')[1];
    assert.match(ending, /^ {2}1 of 3 procedures, for text that cannot be parsed\..* -D/m);
    assert.match(ending, /^ {2}1 of 3 procedures, for being C\+\+.*--exclude/m);
    assert.match(ending, /^ {2}13 missing headers: all\.h \(12 files\), own\d+\.h \(1 file\), .*, and 10 more\.\n.* -I /m);
  });

  it('has notes on ten missing headers, and on all where they fail the run', () => {
    const notesWith = (...args: string[]) =>
      faint(folderWith(lacking), 'check', ...args).stdout.match(/\[missing-header\]/g)?.length;
    assert.deepEqual([notesWith(), notesWith('--rule', 'missing-header=warning')], [10, 13]);
    assert.match(
      faint(folderWith(lacking), 'check', '--verbose').stdout,
      /^13 missing headers: (\S+ \(\d+ files?\)[,.] ?){13}$/m,
    );
  });

  it('is grouped by cause with --verbose, and listed in full in JSON', () => {
    const folder = folderWith(filesWith(5, () => 'void g(int *);\nvoid f(void) { int a, b; g(&a); g(&b); }\n'));
    assert.match(
      faint(folder, 'check', '--verbose').stdout,
      /^10 pinned \(its address is passed to g, which may keep it\) in 5 files, such as:\n(f\d\.c:.*\n){3}\n/,
    );
    const { files } = JSON.parse(faint(folder, 'check', '--verbose', '--format', 'json').stdout);
    assert.equal(files.flatMap(({ omissions }) => omissions).length, 10);
  });

  it('has the share of the stores that are tracked, with --verbose', () => {
    const folder = folderWith(filesWith(2, () => 'int f(int *p, int n) { n++; n++; *p = n; return n; }\n'));
    assert.match(
      faint(folder, 'check', '--verbose').stdout,
      /^Tracked 4 of 6 stores \(66\.6%\)\. The others:\n {2}2 \(33\.3%\) to other memory behind a pointer\n\n/m,
    );
    const storesWith = (...args: string[]) =>
      JSON.parse(faint(folder, 'check', '--format', 'json', ...args).stdout).files[0].stores;
    const counts = { total: 3, tracked: 2, assumed: 0, untracked: { 'to other memory behind a pointer': 1 } };
    assert.deepEqual([storesWith('--verbose'), storesWith()], [counts, undefined]);
  });

  for (const [what, text, expected] of [
    ['plain code', 'int f(int n) { return n; }', true],
    ['a skipped function', 'void f(void) { @ }', false],
    ['a pinned variable', 'int f(void) { volatile int v = 1; return v; }', false],
    ['an undeclared type', '#include <absent.h>\nint f(int n) { T t; t = n; return n; }', false],
    ['a store that is not judged', 'int f(const int *p) { return *p++; }', false],
  ] as const) {
    it(`makes "exact" ${expected} for ${what}`, () => {
      assert.equal(JSON.parse(faint(folderWith({ 'a.c': text }), 'check', '--format', 'json').stdout).files[0].exact, expected);
    });
  }
});
