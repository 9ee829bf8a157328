import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';

import { Client } from '../lsp/client';
import { COMMAND, folderWith } from './support';

const SMALL_HEAP = '--max-old-space-size=128';

const lines = (count: number, line: (index: number) => string) => Array.from({ length: count }, (_, i) => line(i)).join('\n');
const locals = (count: number) => lines(count, (i) => `int v${i} = p;`);
const cFunction = (name: string, ...parts: string[]) => `int ${name}(int p) {\n${parts.join('\n')}\nreturn 0;\n}\n`;

function check(files: Record<string, string>, ...flags: string[]) {
  const args = [SMALL_HEAP, COMMAND, 'check', '--format', 'json', ...flags];
  const { stdout, stderr } = spawnSync(process.execPath, args, { cwd: folderWith(files), encoding: 'utf8' });
  const rules = JSON.parse(stdout).files.map(({ path, findings }) => [path, findings.map(({ rule }) => rule)]);
  return { stderr, rules: Object.fromEntries(rules) };
}

describe('under a small heap', () => {
  const MACROS = '#define M0 p++;\n' + lines(14, (i) => `#define M${i + 1} M${i} M${i}`) + '\n';
  const expanding = (name: string) => cFunction(name, 'M14');

  it('a function may have thousands of variables that are live at once', () => {
    const { rules } = check({
      'live.c': cFunction(
        'f',
        locals(9000),
        lines(9000, (i) => `g(v${i});`),
        'p = 1;',
      ),
      'live.pfl': `proc main() { var p; read p;\n${lines(9000, (i) => `var v${i} := p;`)}\n${lines(9000, (i) => `write v${i};`)} v0 := 2; }`,
    });
    assert.deepEqual(rules, { 'live.c': ['dead-assignment'], 'live.pfl': ['dead-assignment'] });
  });

  it('a file with too many merges or too much expansion is refused, and the next is checked', () => {
    const cases = (count: number) => `switch (p) {${lines(count, (i) => `case ${i}: v${i} = 1; break;`)}}`;
    const { stderr, rules } = check({
      'cases.c': cFunction(
        'wide',
        locals(3000),
        cases(3000),
        lines(3000, (i) => `g(v${i});`),
      ),
      'labels.c': cFunction(
        'far',
        lines(6000, (i) => `if (p) goto l${i};`),
        lines(6000, (i) => `l${i}: g();`),
      ),
      'together.c': lines(8, (i) =>
        cFunction(
          `f${i}`,
          locals(600),
          cases(600),
          lines(600, (i) => `g(v${i});`),
        ),
      ),
      'macros.c': MACROS + lines(30, (i) => expanding(`f${i}`)),
      'sound.c': cFunction('f', 'p = 1;'),
    });
    assert.match(stderr, /cases\.c.*'wide'.*limit of \d+ merged values/);
    assert.match(stderr, /labels\.c.*'far'.*limit of \d+ merged values/);
    assert.match(stderr, /together\.c.*limit of \d+ merged values/);
    assert.match(stderr, /macros\.c.*macros expanded.*limit of \d+ tokens/);
    assert.deepEqual(rules, { 'sound.c': ['dead-assignment'] });
  });

  it('globals that each depend on thousands of others are followed less precisely', () => {
    const chain = lines(4000, (i) => `v${i + 1} := v${i + 1} + v${i};`);
    const main = 'proc main() { var x := 1; h(); write v4000; }';
    const { rules } = check({ 'chain.pfl': `${lines(4001, (i) => `var v${i};`)}\nproc h() { ${chain} }\n${main}` });
    assert.ok(rules['chain.pfl'].includes('dead-assignment'));
  });

  it('the expansions of files that are named as a whole program count together', () => {
    const files = Object.fromEntries([...'abcd'].map((name) => [`${name}.c`, MACROS + expanding(name)]));
    assert.match(check(files, '--whole-program', ...Object.keys(files)).stderr, /macros expanded.*limit of \d+ tokens/);
  });

  it('the editor may open more files than the heap has room to analyse', async () => {
    const client = new Client({}, COMMAND, [SMALL_HEAP]);
    await client.start();
    try {
      const text = cFunction(
        'f',
        locals(1500),
        lines(1500, (i) => `g(v${i});`),
        'p = 1;',
      );
      const files = Array.from({ length: 14 }, (_, index) => client.open(`${index}.c`, text));
      for (const rules of await Promise.all(files.map((file) => file.rules()))) assert.deepEqual(rules, ['dead-assignment']);
      files[0].replace('p = 1;', '');
      assert.deepEqual([await files[0].rules(), await files[1].rules()], [[], ['dead-assignment']]);
    } finally {
      await client.stop();
    }
  });
});
