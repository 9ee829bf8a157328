// The built command is killed at each of its changes to the disk.

import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';

import { behaviourOf, hasGcc } from '../support/gcc';
import { COMMAND, folderWith } from './support';

const ORIGINAL = {
  'a.h': 'struct job {\n  int id;\n  int size;\n  int cost;\n};\nextern struct job job;\nvoid start(void);\n',
  'b.c': '#include "a.h"\nstruct job job = { .id = 1, .cost = 2 };\nvoid start(void) {\n  job.id++;\n  job.size = 4;\n}\n',
  'c.c': '#include "a.h"\nint main(void) {\n  start();\n  job.cost = job.size + 1;\n  return job.id;\n}\n',
};
const FIXED = {
  'a.h': 'struct job {\n  int id;\n};\nextern struct job job;\nvoid start(void);\n',
  'b.c': '#include "a.h"\nstruct job job = { .id = 1 };\nvoid start(void) {\n  job.id++;\n}\n',
  'c.c': '#include "a.h"\nint main(void) {\n  start();\n  return job.id;\n}\n',
};

/** Sends SIGNAL before call number AT of the functions in CALLS. A write gets half way first. */
const KILLER = `
const fs = require('node:fs');
let left = Number(process.env.AT);
for (const name of process.env.CALLS.split(' ')) {
  const real = fs[name];
  fs[name] = (...args) => {
    const isOurs = typeof args[0] === 'number' || /\\.faint-|fix-\\d/.test(args[0]);
    if (isOurs && --left === 0) {
      if (name === 'writeFileSync') real(args[0], args[1].subarray(0, args[1].length >> 1));
      fs.writeSync(1, 'now');
      process.kill(process.pid, process.env.SIGNAL ?? 'SIGKILL');
    }
    return real(...args);
  };
}`;

class Case {
  private readonly base = folderWith({
    'killer.cjs': KILLER,
    ...Object.fromEntries(Object.entries(ORIGINAL).map(([name, text]) => [`src/${name}`, text])),
  });
  readonly folder = path.join(this.base, 'src');
  readonly state = path.join(this.base, 'state');

  command(args: string[], env: object) {
    const options = {
      cwd: this.folder,
      env: { ...process.env, XDG_STATE_HOME: this.state, TMPDIR: this.base, CALLS: 'renameSync', ...env },
    };
    return [process.execPath, ['-r', '../killer.cjs', COMMAND, 'check', '--whole-program', ...args], options] as const;
  }

  run(args: string[] = [], env = {}) {
    const [node, words, options] = this.command(args, env);
    return spawnSync(node, words, { ...options, encoding: 'utf8' });
  }

  get files(): Record<string, string> {
    return Object.fromEntries(
      fs.readdirSync(this.folder).map((name) => [name, fs.readFileSync(path.join(this.folder, name), 'utf8')]),
    );
  }

  append(name: string, text: string): void {
    fs.appendFileSync(path.join(this.folder, name), text);
  }
}

describe('a --fix that is killed', () => {
  it('leaves a working program at each step, and the next run settles it', function () {
    if (!hasGcc && !process.env.CI) this.skip();
    this.timeout(240_000);
    const states = new Set<string>();
    for (let at = 1; ; at++) {
      const project = new Case();
      const { signal } = project.run(['--fix'], { AT: at, CALLS: 'writeFileSync renameSync rmSync' });
      if (!signal) {
        assert.deepEqual([project.files, fs.readdirSync(path.join(project.state, 'faint'))], [FIXED, []]);
        break;
      }
      const { 'a.h': header, 'b.c': writer, 'c.c': reader } = project.files;
      assert.ok(writer.includes('job.size') || !reader.includes('job.size'), 'A read has outlived its store.');
      if (states.size < states.add(header + writer + reader).size)
        assert.deepEqual(behaviourOf(project.folder, ['-Werror', 'b.c', 'c.c']).output, ['2 ', '2 ', '2 ']);
      const { stderr } = project.run();
      const isComplete = header === FIXED['a.h'];
      assert.deepEqual([project.files, fs.readdirSync(path.join(project.state, 'faint'))], [isComplete ? FIXED : ORIGINAL, []]);
      // The first write is that of the journal.
      if (at > 1) assert.match(stderr, isComplete ? /interrupted.*complete/ : /interrupted.*undone/);
    }
    assert.equal(states.size, 5);
  });

  it('is undone although the undoing is killed too', () => {
    const project = new Case();
    project.run(['--fix'], { AT: 4 });
    for (const CALLS of ['writeFileSync', 'renameSync']) assert.equal(project.run([], { AT: 2, CALLS }).signal, 'SIGKILL');
    assert.notDeepEqual(project.files, ORIGINAL);
    project.run();
    assert.deepEqual(project.files, ORIGINAL);
  });

  it('is undone round an edit of a file that it had not reached', () => {
    const project = new Case();
    project.run(['--fix'], { AT: 4 });
    project.append('a.h', '// mine\n');
    assert.match(project.run().stderr, /change is now undone/);
    assert.deepEqual(project.files, { ...ORIGINAL, 'a.h': `${ORIGINAL['a.h']}// mine\n` });
  });

  it('is undone as far as an edit of a file that it had changed', () => {
    const project = new Case();
    project.run(['--fix'], { AT: 4 });
    project.append('c.c', '// mine\n');
    assert.match(project.run().stderr, /c\.c has been edited since/);
    assert.deepEqual(project.files, { ...ORIGINAL, 'c.c': `${FIXED['c.c']}// mine\n` });
  });

  it('is undone where the user has no folder for state', () => {
    const project = new Case();
    fs.writeFileSync(project.state, '');
    assert.equal(project.run(['--fix'], { AT: 3 }).signal, 'SIGKILL');
    project.run();
    assert.deepEqual(project.files, ORIGINAL);
  });

  it('is left alone by a run on another project', () => {
    const project = new Case();
    project.run(['--fix'], { AT: 3 });
    const left = project.files;
    assert.equal(project.run([new Case().folder]).stderr, '');
    assert.deepEqual(project.files, left);
  });
});

describe('a --fix across files', () => {
  it('is left alone by another run while it is under way', async () => {
    const project = new Case();
    const child = spawn(...project.command(['--fix'], { AT: 3, SIGNAL: 'SIGSTOP' }));
    await once(child.stdout, 'data');
    const { stderr } = project.run();
    child.kill('SIGCONT');
    await once(child, 'exit');
    assert.deepEqual([stderr, project.files], ['', FIXED]);
  });

  it('changes nothing where one file is read-only', () => {
    const project = new Case();
    fs.chmodSync(path.join(project.folder, 'a.h'), 0o444);
    const { status, stderr } = project.run(['--fix']);
    assert.deepEqual([status, stderr, project.files], [2, 'faint: a.h: was not fixed: it is read-only\n', ORIGINAL]);
  });
});
