import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

import { type CheckOptions, checkTask } from '../../server/src/cli/check';
import { planProjectFix } from '../../server/src/cli/fix';
import { forEachFile } from '../../server/src/cli/project';
import { afterSteps, checkIn, type Files } from '../support/project';
import { faint, folderWith } from './support';

async function fixed(files: Files, flags: Partial<CheckOptions> = {}, paths?: string[]): Promise<Files> {
  const { steps, failures } = await checkIn(folderWith(files), { wholeProgram: true, fix: true, ...flags }, paths);
  assert.deepEqual(failures, []);
  return afterSteps(files, steps);
}

/** The text declares `struct s v`, or `x` and `y`. Those two are stored to, and `a` is read. */
const LAYOUTS: Record<string, readonly [before: string, after: string]> = {
  'the comment at the end of its line': [
    'struct s {\n  int x; /* x */\n  int a; // a\n  int y; // y\n} v;\n',
    'struct s {\n  int a; // a\n} v;\n',
  ],
  'a comment that goes on in its column': [
    'struct s {\n  int x; // x,\n         // still x\n  // a\n  int a;\n\tint y;\t/* y, */\n\t\t/* still y */\n} v;\n',
    'struct s {\n  // a\n  int a;\n} v;\n',
  ],
  'the comment above, and one blank line': [
    'struct s {\n  /**\n   * x\n   */\n  int x;\n\n  // a\n  int a;\n\n  // y,\n  // still y\n  int y;\n} v;\n',
    'struct s {\n  // a\n  int a;\n} v;\n',
  ],
  'the comment above a run that goes': [
    'struct s {\n  int a;\n\n  // both\n  int x; // x\n  int y;\n\n  int b;\n} v;\n',
    'struct s {\n  int a;\n\n  int b;\n} v;\n',
  ],
  'no comment that is about others too': [
    'struct s {\n  // all\n  int x;\n  int a, y; // two\n} v;\n',
    'struct s {\n  // all\n  int a; // two\n} v;\n',
  ],
  'no banner, and no comment on the file': [
    '// Licence\nint x;\n\n/* ---- data ---- */\nint y;\n\nint a;\n',
    '// Licence\n\n/* ---- data ---- */\n\nint a;\n',
  ],
  'nothing else on a shared line': ['struct s { int x; int a; int y; } v; // s\n', 'struct s { int a; } v; // s\n'],
  'the lines of its declarators': ['int b, // b\n    x, // x\n    a, // a\n    y; // y\n', 'int b, // b\n    a; // a\n'],
  'the comment of a first declarator': ['int x, // x\n    a, // a\n    y;\n', 'int a; // a\n'],
  'the lines of its initialisers': [
    'struct s { int x, a, y; };\nstruct s v = {\n  .x = 1, // x\n  // a\n  .a = 2, // a\n  .y = 3 // y\n};\n',
    'struct s { int a; };\nstruct s v = {\n  // a\n  .a = 2 // a\n};\n',
  ],
  'its initialisers, down to a zero': [
    'struct s { int x, a, y; };\nstruct s v = { .x = 1, .y = 3 };\n',
    'struct s { int a; };\nstruct s v = { 0 };\n',
  ],
};

describe('a declaration that is removed', () => {
  for (const [title, [before, after]] of Object.entries(LAYOUTS)) {
    it(`takes along ${title}`, async () => {
      const v = before.includes('struct') ? 'v.' : '';
      const main = (stores: string) => `int main(void) {\n${stores}  return ${v}a;\n}\n`;
      for (const end of ['\n', '\r\n']) {
        const result = await fixed({ 'a.c': (before + main(`  ${v}x = 1;\n  ${v}y = 2;\n`)).replaceAll('\n', end) });
        assert.equal(result['a.c'], (after + main('')).replaceAll('\n', end));
      }
    });
  }

  it('is never the last member of its struct', async () => {
    const make =
      '#include <stdlib.h>\nvoid keep(void) {\n  struct s *p = malloc(sizeof *p);\n  p->x = p->y = 1;\n  free(p);\n}\n';
    const result = await fixed({ 'a.c': `struct s { int x; int y; };\n${make}` });
    assert.match(result['a.c'], /^struct s \{ int [xy]; \};/);
  });

  it('stays where an inner initialiser would lack braces without it', async () => {
    const types = 'struct in { int r[2], x; };\nstruct s { int a; struct in in; };\nstruct s v = { .a = 1, .in = { .x = 2 } };\n';
    const main = (store: string) => `int main(void) {\n${store}  return v.a + v.in.r[0];\n}\n`;
    assert.equal((await fixed({ 'a.c': types + main('  v.in.x = 1;\n') }))['a.c'], types + main(''));
  });

  it('may hold the initialiser of a member that goes too', async () => {
    const header = 'struct s { int a, x; };\nstruct s v = { .x = 1, .a = 2 };\nstruct s w;\n';
    const result = await fixed({ 'a.c': `${header}int main(void) {\n  v.x = 1;\n  return w.a;\n}\n` });
    assert.equal(result['a.c'], 'struct s { int a; };\nstruct s w;\nint main(void) {\n  return w.a;\n}\n');
  });
});

const FILES = {
  '.faint.json': '{}',
  'app/job.h': 'struct job {\n  int id;\n  int cost;\n};\nvoid start(struct job *job);\n',
  'app/main.c': '#include "job.h"\nint run(struct job *job) {\n  start(job);\n  job->cost = 1;\n  return job->id;\n}\n',
  'lib/job.c': '#include "../app/job.h"\nvoid start(struct job *job) {\n  job->id = 1;\n  job->cost += 2;\n}\n',
};
const edited = (name: keyof typeof FILES, from: string, to: string): Files => ({
  ...FILES,
  [name]: FILES[name].replace(from, to),
});

describe('the fix of an unread member', () => {
  it('removes it from all files', async () => {
    assert.doesNotMatch(Object.values(await fixed(FILES)).join(), /cost/);
  });

  const WITHHELD: Record<string, Parameters<typeof fixed>> = {
    'a read lies outside the named paths': [FILES, {}, ['app']],
    'a read lies in an excluded file': [{ ...FILES, '.faint.json': '{ "exclude": ["lib/"] }' }],
    'the declaration lies in an excluded file': [{ ...FILES, '.faint.json': '{ "exclude": ["*.h"] }' }],
    'a macro has a store': [edited('lib/job.c', '  job->cost += 2;', '#define PAY(j) ((j)->cost += 2)\n  PAY(job);')],
    'a comment keeps a store': [edited('lib/job.c', '+= 2;', '+= 2; // faint-ignore')],
    'a comment keeps the declaration': [edited('app/job.h', 'cost;', 'cost; // faint-ignore')],
    'a comment keeps the declaration by its rule': [edited('app/job.h', 'cost;', 'cost; // faint-ignore unread-member')],
    'a comment keeps the header': [edited('app/job.h', 'struct', '// faint-ignore-file\nstruct')],
    'the rules of its stores are off': [FILES, { rule: { 'dead-assignment': 'off', 'faint-assignment': 'off' } }],
    'code outside the project may read it': [FILES, { wholeProgram: false }],
  };
  for (const [reason, [files, ...rest]] of Object.entries(WITHHELD))
    it(`is withheld where ${reason}`, async () => assert.deepEqual(await fixed(files, ...rest), files));

  it('keeps a declaration in a generated file', async () => {
    const main = (store: string) => `#include "s.h"\nint main(int n) { struct s v; v.a = n; ${store}return v.a; }\n`;
    const files = { 's.h': '/* Do not edit. */\nstruct s { int a; int x; };\n', 'main.c': main('v.x = n; ') };
    assert.deepEqual(await fixed(files), { ...files, 'main.c': main('') });
  });

  it('keeps the declaration where its rule is off', async () => {
    assert.equal((await fixed(FILES, { rule: { 'unread-member': 'off' } }))['app/job.h'], FILES['app/job.h']);
  });

  it('is not offered where it would be withheld for a file outside the named paths', async () => {
    const fixesIn = async (paths: string[]) => {
      const { findings } = await checkIn(folderWith(FILES), { wholeProgram: true }, paths);
      return findings.filter(({ rule }) => rule === 'unread-member').map(({ fix }) => fix);
    };
    assert.deepEqual([await fixesIn(['.']), await fixesIn(['app'])], [['safe'], [null]]);
  });

  it('is not offered where a function returns the member to other files', async () => {
    const files = edited(
      'app/main.c',
      'int run',
      'int price(struct job *job) {\n  return job->cost;\n}\nvoid idle(struct job *job) {\n  price(job);\n}\nint run',
    );
    const { findings, steps } = await checkIn(folderWith(files), { wholeProgram: true, fix: true });
    assert.deepEqual([findings.filter(({ rule }) => rule === 'unread-member').map(({ fix }) => fix), steps], [[null], []]);
  });

  it('is no safer than the removal of its stores', () => {
    const fixOf = (store: string) => {
      const text = `struct s { int a, x; };\nint get(void);\nint f(void) { static struct s v; v.a = get(); ${store} return v.a; }\n`;
      const { files } = JSON.parse(faint(folderWith({ 'a.c': text }), 'check', 'a.c', '--format', 'json').stdout);
      return files[0].findings.find(({ rule }) => rule === 'unread-member').fix;
    };
    assert.equal(fixOf('v.x = get();'), 'safe');
    assert.equal(fixOf('if (get()) v.x = write(1, "", 0);'), 'unsafe');
    assert.equal(fixOf('(&v + get())->x = 1;'), null);
  });

  it('goes on to a member that only a dead store made needed', async () => {
    const files = {
      ...edited('app/job.h', 'int cost;', 'int cost, old;'),
      'lib/job.c': FILES['lib/job.c'].replace('  job->id = 1;', '  job->old = 1;\n  job->id = job->old;\n  job->id = 1;'),
    };
    assert.doesNotMatch(Object.values(await fixed(files)).join(), /cost|old/);
  });

  it('brings along the own fixes of a file that only loses an initialiser', async () => {
    const first = (rest: string, store: string) =>
      `#include "../app/job.h"\nstruct job first = { .id = 1${rest} };\nint get(int a) {\n${store}  return first.id + a;\n}\n`;
    const result = await fixed({ ...FILES, 'lib/first.c': first(', .cost = 2', '  int b = a;\n') });
    assert.equal(result['lib/first.c'], first('', ''));
  });

  it('reaches an argument and a result in a file that has no store', async () => {
    const reader = (value: string) =>
      `#include "../app/job.h"\nvoid note(int id, int n);\nstatic int get(struct job *job) {\n  start(job);\n  return ${value};\n}\n` +
      `void show(struct job *job) {\n  note(job->id, ${value});\n  get(job);\n}\n`;
    const files = {
      ...FILES,
      'lib/show.c': reader('job->cost'),
      'lib/note.c': 'void note(int id, int n) {\n  int twice = 2 * n;\n  while (id);\n}\n',
    };
    assert.equal((await fixed(files))['lib/show.c'], reader('job->cost'));
    const result = await fixed(files, { unsafeFixes: true });
    assert.equal(result['lib/show.c'], reader('0'));
    assert.doesNotMatch(Object.values(result).join(), /cost/);
  });

  it("takes along what only the exact tier finds, like the file's own fix", async () => {
    const text = `static struct { int id, cost; } job;
int f(void) {
  int a, b = 0, c = 0, d = 0;
  job.cost = 1;
  a = 1;
#pragma omp parallel sections
  {
#pragma omp section
    { d = c; b = a; }
#pragma omp section
    { c = b; }
  }
  return d + job.id;
}
`;
    for (const given of ['.', 'a.c'])
      assert.doesNotMatch((await fixed({ 'a.c': text }, { unsafeFixes: true }, [given]))['a.c'], /cost|\ba\b/);
  });

  it('is the same with --diff and with --fix', () => {
    const files = {
      ...FILES,
      'lib/own.c': 'int f(int a) {\n  a++;\n  return 0;\n}\n',
      'lib/first.c':
        '#include "../app/job.h"\nstruct job first = { .id = 1, .cost = 2 };\nint main(void) {\n  first.cost = 3;\n  return first.id;\n}\n',
    };
    const [patched, written] = [folderWith(files), folderWith(files)];
    const input = faint(patched, 'check', '--whole-program', '--diff').stdout;
    assert.equal(spawnSync('git', ['apply'], { cwd: patched, input }).status, 0);
    faint(written, 'check', '--whole-program', '--fix');
    const contentsOf = (folder: string) => Object.keys(files).map((name) => fs.readFileSync(path.join(folder, name), 'utf8'));
    assert.deepEqual(contentsOf(patched), contentsOf(written));
    assert.doesNotMatch(contentsOf(written).join(), /cost|a\+\+/);
  });
});

describe('the fix of an unread global', () => {
  it('is refused where its header is saved after the link', async () => {
    const folder = folderWith({ 'a.h': 'extern int x;\n', 'a.c': '#include "a.h"\nint x;\nvoid f(void) {\n  x = 1;\n}\n' });
    const outcome = await forEachFile<CheckOptions, unknown>(
      [folder],
      { format: 'json', jobs: 1, wholeProgram: true },
      checkTask,
    );
    fs.writeFileSync(path.join(folder, 'a.h'), 'extern int added;\nextern int x;\n');
    await assert.rejects(planProjectFix(outcome, []), /a\.h changed during the check/);
  });

  it('is withheld where only other files claim to be a whole program', async () => {
    const setter = (name: string) => `int ${name};\nvoid set_${name}(void) {\n  ${name} = 1;\n}\n`;
    const app = { 'app/.faint.json': '{ "wholeProgram": true }', 'app/a.c': setter('a') };
    const beside = { ...app, 'lib/b.c': setter('b'), 'lib/get.c': 'extern int b;\nint get(void) {\n  return b;\n}\n' };
    const inside = { ...app, 'app/lib/.faint.json': '{}', 'app/lib/b.c': setter('b') };
    const [flags, result] = [{ wholeProgram: undefined }, { 'app/a.c': 'void set_a(void) {\n}\n' }];
    assert.deepEqual(await fixed(beside, flags, ['app', 'lib/b.c']), { ...beside, ...result });
    assert.deepEqual(await fixed(inside, flags, ['app']), { ...inside, ...result });
  });

  it('is withheld where a comment keeps the definition by its rule', async () => {
    const files = { 'a.c': 'int x; // faint-ignore unread-global\nint main(void) {\n  x = 1;\n  return 0;\n}\n' };
    assert.deepEqual(await fixed(files), files);
  });
});
