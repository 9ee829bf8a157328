import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';

import { COMMAND, faint, folderWith } from './support';

const unfixed = (id: number) => `int f${id}(int a) {\n  int x;\n  x = a + 1;\n  return a;\n}\n`;
const fixed = (id: number) => `int f${id}(int a) {\n  return a;\n}\n`;
const filesOf = (count: number, text: (id: number) => string) =>
  Object.fromEntries(Array.from({ length: count }, (_, id) => [`f${id}.c`, text(id)]));
const contentsOf = (folder: string) =>
  Object.fromEntries(fs.readdirSync(folder).map((name) => [name, fs.readFileSync(path.join(folder, name), 'utf8')]));

describe('--fix on many files', () => {
  it('gives each file its own text, with any number of threads', () => {
    const folder = folderWith(filesOf(200, unfixed));
    assert.equal(faint(folder, 'check', '--fix', '-j', '4').status, 0);
    assert.deepEqual(contentsOf(folder), filesOf(200, fixed));
  });

  for (const signal of ['SIGINT', 'SIGTERM'] as const) {
    it(`leaves only whole files after ${signal}`, async () => {
      const folder = folderWith(filesOf(300, unfixed));
      const child = spawn(process.execPath, [COMMAND, 'check', '--fix'], { cwd: folder, stdio: 'ignore' });
      const watcher = fs.watch(folder).once('change', () => child.kill(signal));
      await once(child, 'exit');
      watcher.close();
      const left = contentsOf(folder);
      assert.equal(Object.keys(left).length, 300);
      for (let id = 0; id < 300; id++) assert.ok([unfixed(id), fixed(id)].includes(left[`f${id}.c`]));
    });
  }

  it('leaves all files of a program alone where one is written only in part', () => {
    const files = { 'a.c': unfixed(1), 'b.c': `${unfixed(2)}/*${' '.repeat(9000)}*/\n`, 'c.c': MAIN };
    const folder = folderWith(files);
    const limited = ['-c', 'trap "" XFSZ; ulimit -f 4; exec "$@"', 'sh', process.execPath, COMMAND];
    const { status, stderr } = spawnSync('sh', [...limited, 'check', '--fix', '--whole-program'], {
      cwd: folder,
      encoding: 'utf8',
    });
    assert.equal(stderr, 'faint: b.c: was not fixed: file too large\n');
    assert.equal(status, 2);
    assert.deepEqual(contentsOf(folder), files);
  });
});

const MAIN = 'int f1(int), f2(int);\nint main(int n, char **v) { return f1(n) + f2(!v); }\n';
