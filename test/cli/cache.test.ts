import assert from 'node:assert/strict';
import { execFile, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { setFlagsFromString } from 'node:v8';

import { type CheckOptions, checkTask } from '../../server/src/cli/check';
import { forEachFile } from '../../server/src/cli/project';
import { CacheFolder, userCacheFolder } from '../../server/src/host/cache-folder';
import { filesUnder } from '../../server/src/host/folders';
import { Random } from '../support/random';
import { COMMAND, faint, folderWith } from './support';

const database = (flag: string) => JSON.stringify([{ directory: '.', file: 'src/a.c', arguments: ['cc', flag, 'src/a.c'] }]);
const tracing = (name: string) => `void show(int);\n#define TRACE() show(${name})\n`;

/** What each file may hold. It starts with the first, and `undefined` is no file. */
const VERSIONS: Record<string, (string | Buffer | undefined)[]> = {
  'src/a.c': ['', '\n', '#define QUIET\n'].map(
    (start) => `${start}#include "state.h"\n#include "trace.h"\n#include <extra.h>\nstatic int calls;
      void work(struct state *s, int n) { int x, y, z; x = n; y = n; z = n; calls = n; s->seen = n; total = n; TRACE(); MORE(); }\n`,
  ),
  'src/b.c': ['0', 's->seen', 'total'].map(
    (value) => `#include "state.h"\nint total;\nint main(void) { struct state a, *s = &a; work(s, 1); return ${value}; }\n`,
  ),
  'src/state.h': ['', '\n\n'].map(
    (start) => `${start}struct state { int seen; };\nextern int total;\nvoid work(struct state *, int);\n`,
  ),
  'other/trace.h': [
    tracing('x'),
    `#ifdef QUIET\n#define TRACE()\n#else\n${tracing('y')}#endif\n`,
    undefined,
    'binary\0',
    Buffer.from(`// \x95\\\n${tracing('x')}`, 'latin1'),
    `// \x95\\\n${tracing('x')}`,
  ],
  'far/trace.h': [undefined, tracing('z')],
  'src/trace.h': [undefined, undefined, tracing('y')],
  'include/extra.h': ['#define MORE()\n', undefined],
  'library/extra.h': ['#define MORE() show(z)\n', '#define MORE() show(y)\n'],
  'tests/unit.c': [undefined, '#include "../src/a.c"\nint test(void) { return calls; }\n', '#include "../src/a.c"\n'],
  'tests/other.cpp': [undefined, 'int f(state *s) { return s->seen; }\n'],
  '.faint.json': [
    '{}',
    '{ "wholeProgram": true }',
    '{ "includePaths": ["far"] }',
    '{ "rules": { "dead-assignment": "error" } }',
    '{ "exclude": ["b.c"] }',
    '{ "encoding": "shift_jis" }',
  ],
  'compile_commands.json': [undefined, database('-DQUIET'), database('-Iother')],
};

const FLAGS: Partial<CheckOptions>[] = [
  {},
  { define: ['QUIET'] },
  { format: 'sarif' },
  { verbose: true },
  { wholeProgram: true },
];

function write(folder: string, name: string, contents: string | Buffer | undefined): void {
  const file = path.join(folder, name);
  fs.mkdirSync(path.dirname(file), { recursive: true });
  if (contents === undefined) fs.rmSync(file, { force: true });
  else fs.writeFileSync(file, contents);
}

function project(): string {
  const folder = folderWith({});
  for (const [name, [first]] of Object.entries(VERSIONS)) write(folder, name, first);
  return folder;
}

/** Checks in this process, and tells which files were analysed. */
async function check(folder: string, flags: Partial<CheckOptions>, paths = ['.']) {
  const analysed = new Set<string>();
  const run: typeof checkTask.run = (program, options) => {
    analysed.add(program.files[0].path);
    return checkTask.run(program, options);
  };
  const before = process.cwd();
  process.chdir(folder);
  try {
    const { reports, failures } = await forEachFile(paths, { format: 'text', jobs: 1, ...flags }, { ...checkTask, run });
    return { result: JSON.stringify({ reports, failures }, undefined, 1), analysed: [...analysed].sort() };
  } finally {
    process.chdir(before);
  }
}

const entriesIn = (folder: string) => [...filesUnder(folder, assert.fail)];

describe('the cache', () => {
  // A check in this process may have changed it.
  after(() => setFlagsFromString('--heap-growing-percent=0'));
  afterEach(() => (process.env.FAINT_LIBRARY_FOLDERS = ''));

  for (const seed of ['1', '2']) {
    it(`gives what a fresh check gives after any changes and moves, with seed ${seed}`, async () => {
      const random = new Random(seed);
      const pick = <Choice>(choices: readonly Choice[]): Choice => choices[random.below(choices.length)];
      const cacheDir = folderWith({});
      const results = new Set<string>();
      let [folder, flags, paths, hasLibrary] = [project(), FLAGS[0], ['.'], false];
      // Many steps change no result, so it goes on until enough have.
      for (let step = 0; step < 50 || (results.size <= 10 && step < 200); step++) {
        const name = pick([...Object.keys(VERSIONS), 'flags', 'paths', 'library', 'move']);
        if (name === 'flags') flags = pick(FLAGS);
        else if (name === 'paths') paths = pick([['.'], ['src'], ['src/a.c'], ['src/a.c', 'src/b.c']]);
        else if (name === 'library') hasLibrary = !hasLibrary;
        else if (name === 'move') fs.renameSync(folder, (folder += 'x'));
        else write(folder, name, pick(VERSIONS[name]));
        process.env.FAINT_LIBRARY_FOLDERS = hasLibrary ? path.join(folder, 'library') : '';
        const fresh = await check(folder, { ...flags, cache: false }, paths);
        const cached = await check(folder, { ...flags, cacheDir }, paths);
        assert.equal(cached.result, fresh.result, `step ${step}: ${name}`);
        results.add(fresh.result);
      }
      assert.ok(results.size > 10);
    });
  }

  it('notices each change by itself', async () => {
    const [folder, cacheDir] = [project(), folderWith({})];
    for (const [name, [first, ...others]] of Object.entries(VERSIONS)) {
      for (const version of [...others, first]) {
        write(folder, name, version);
        assert.equal((await check(folder, { cacheDir })).result, (await check(folder, { cache: false })).result, name);
      }
    }
  });

  it('analyses only what a change bears on, also at another path', async () => {
    const [folder, cacheDir] = [project(), folderWith({})];
    const first = await check(folder, { cacheDir });
    assert.ok(first.analysed.includes('src/b.c'));
    const elsewhere = project();
    assert.deepEqual(await check(elsewhere, { cacheDir }), { result: first.result, analysed: [] });
    write(elsewhere, 'other/trace.h', tracing('y'));
    assert.deepEqual((await check(elsewhere, { cacheDir })).analysed, ['other/trace.h', 'src/a.c']);
  });

  it('does not move what depends on a file outside the project', async () => {
    const source = '#include "../trace.h"\nvoid f(int n) { int x, y; x = n; y = n; TRACE(); }\n';
    const [one, other] = ['x', 'y'].map((name) => path.join(folderWith({ 'trace.h': tracing(name), 'in/a.c': source }), 'in'));
    const cacheDir = folderWith({});
    assert.match((await check(one, { cacheDir })).result, /"variable": "y"/);
    assert.match((await check(other, { cacheDir })).result, /"variable": "x"/);
  });

  it('does not move a quotation of the path of the project', async () => {
    const [one, other, cacheDir] = [folderWith({}), folderWith({}), folderWith({})];
    for (const folder of [one, other]) write(folder, 'a.c', `void f(void) { char *s; s = "${one}/data"; }\n`);
    const { result } = await check(one, { cacheDir });
    assert.ok(result.includes(one));
    assert.equal((await check(other, { cacheDir })).result, result);
  });

  const DAMAGE: Record<string, (bytes: Buffer, other: Buffer) => Buffer> = {
    empty: () => Buffer.alloc(0),
    truncated: (bytes) => bytes.subarray(0, -5),
    'changed in one bit': (bytes) => Buffer.from(bytes.map((byte, index) => (index === bytes.length >> 1 ? byte ^ 1 : byte))),
    swapped: (_, other) => other,
  };
  for (const [name, damage] of Object.entries(DAMAGE)) {
    it(`replaces entries that are ${name}`, async () => {
      const [folder, cacheDir] = [project(), folderWith({})];
      const first = await check(folder, { cacheDir });
      const entries = entriesIn(cacheDir).map((file) => ({ file, bytes: fs.readFileSync(file) }));
      entries.forEach(({ file, bytes }, index) => fs.writeFileSync(file, damage(bytes, entries.at(index - 1).bytes)));
      assert.deepEqual(await check(folder, { cacheDir }), first);
      assert.deepEqual((await check(folder, { cacheDir })).analysed, []);
    });
  }

  it('is done without where it cannot be written', () => {
    const folder = project();
    assert.deepEqual(faint(folder, 'check', '--cache-dir', 'src/a.c/cache'), faint(folder, 'check', '--no-cache'));
  });

  it('serves two processes at once', async () => {
    const [folder, cacheDir] = [project(), folderWith({})];
    const args = ['check', '--exit-zero', '--cache-dir', cacheDir];
    const start = () => promisify(execFile)(process.execPath, [COMMAND, ...args, '-j', '2'], { cwd: folder });
    const outputs = [...(await Promise.all([start(), start()])), faint(folder, ...args)].map(({ stdout }) => stdout);
    assert.deepEqual(outputs, Array(3).fill(faint(folder, 'check', '--no-cache').stdout));
  });

  it("lies in the user's cache folder, unless a flag says otherwise", () => {
    const [cwd, home] = [project(), folderWith({})];
    const env = { ...process.env, XDG_CACHE_HOME: home };
    spawnSync(process.execPath, [COMMAND, 'check', '--no-cache'], { cwd, env });
    assert.deepEqual(fs.readdirSync(home), []);
    spawnSync(process.execPath, [COMMAND, 'check'], { cwd, env });
    assert.deepEqual(fs.readdirSync(home), ['faint']);
    assert.match(userCacheFolder({ XDG_CACHE_HOME: 'relative' }, 'linux'), /^\/.*\.cache\/faint$/);
    assert.match(userCacheFolder({}, 'darwin'), /Library\/Caches\/faint$/);
  });

  it('belongs to one build', () => {
    assert.match(fs.readFileSync(path.join(COMMAND, '../command.js'), 'utf8'), /BUILD = "[0-9a-f]{64}"/);
  });

  it('keeps to its size, drops what was used longest ago, and removes no other file', () => {
    const folder = folderWith({ 'shelf-0/notes.txt': 'mine' });
    const [limit, text] = [200_000, randomBytes(600).toString('base64')];
    const cache = new CacheFolder(folder, limit);
    const keys = (prefix: string, count: number) => Array.from({ length: count }, (_, index) => `${prefix} ${index}`);
    for (const key of keys('old', 600)) cache.set(key, text);
    for (const file of entriesIn(folder)) fs.utimesSync(file, 0, 0);
    const used = keys('old', 600).findLast((key) => cache.get(key));
    for (const key of keys('new', 40)) cache.set(key, text);
    assert.ok(entriesIn(folder).reduce((sum, file) => sum + fs.statSync(file).size, 0) <= limit);
    for (const key of [used, ...keys('new', 40)]) assert.equal(cache.get(key), text);
    assert.equal(fs.readFileSync(path.join(folder, 'shelf-0/notes.txt'), 'utf8'), 'mine');
  });
});
