import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

import { faint, folderWith } from './support';

const ROOT = path.join(__dirname, '../..');
const IDENTITY = ['-c', 'user.name=Test', '-c', 'user.email=test@example.org', '-c', 'commit.gpgsign=false'];
const git = (folder, ...args) => execFileSync('git', [...IDENTITY, ...args], { cwd: folder, encoding: 'utf8', stdio: 'pipe' });

const inC = (name, ...lines) => `int ${name}(int n) {\n  int x;\n${lines.map((line) => `  ${line}\n`).join('')}  return n;\n}\n`;
const OLD = inC('f', 'x = n;');

function write(folder, files) {
  for (const [name, text] of Object.entries<string>(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), text);
  }
}

function commit(folder, files = {}) {
  write(folder, files);
  git(folder, 'add', '--all');
  git(folder, 'commit', '--message', 'A change');
}

function repositoryWith(files) {
  const folder = folderWith({});
  git(folder, 'init', '--initial-branch', 'main');
  commit(folder, files);
  return folder;
}

function brought(folder, revision = 'HEAD', ...args) {
  const { status, stdout, stderr } = faint(folder, 'check', '--changed-since', revision, ...args);
  const places = stdout.match(/^\S+:\d+(?=:\d+: warning)/gm) ?? [];
  assert.deepEqual([status, stderr], [places.length > 0 ? 1 : 0, '']);
  return places;
}

describe('--changed-since', () => {
  it('leaves out the findings that were there, and counts them', () => {
    const folder = repositoryWith({ 'a.c': OLD });
    assert.match(faint(folder, 'check', '--changed-since', 'HEAD').stdout, /no warnings\. Left out 1 finding from before/);
    write(folder, { 'a.c': inC('g', 'x = n;') + OLD });
    const { files, unchanged } = JSON.parse(faint(folder, 'check', '--changed-since', 'HEAD', '--format', 'json').stdout);
    assert.deepEqual([files[0].findings.map(({ line }) => line), unchanged], [[3], 1]);
  });

  it('reports a line that the change did not touch', () => {
    const folder = repositoryWith({ 'a.c': inC('f', 'x = n;', 'n += x;', 'x = n * 2;') });
    commit(folder, { 'a.c': inC('f', 'x = n;', 'x = n * 2;') });
    assert.deepEqual(brought(folder, 'HEAD~'), ['a.c:3']);
  });

  it('reports the files that a deleted folder leaves useless, on any number of threads', () => {
    const folder = repositoryWith({
      '.faint.json': '{ "wholeProgram": true }',
      'main.c': 'int level, unread;\nint main(int n, char **v) {\n  level = n;\n  unread = n;\n}\n',
      'other.c': OLD,
      'log/deep/show.c': '#include <stdio.h>\nextern int level;\nvoid show(void) { putchar(level); }\n',
    });
    fs.rmSync(path.join(folder, 'log'), { recursive: true });
    for (const jobs of ['1', '3']) assert.deepEqual(brought(folder, 'HEAD', '--no-cache', '-j', jobs), ['main.c:1', 'main.c:3']);
  });

  it('reads an earlier header through the absolute paths of a build that git ignores', () => {
    const text = `#include "use.h"\n#include "made.h"\n${inC('f', 'x = n;', 'USE;', 'x = n * 2;', 'MADE;')}`;
    const folder = repositoryWith({ '.gitignore': 'build/', 'src/a.c': text, 'api/use.h': '#define USE n += x\n' });
    const command = `cc -I${folder}/api -I. -c ${folder}/src/a.c`;
    write(folder, {
      'build/compile_commands.json': JSON.stringify([{ directory: `${folder}/build`, file: `${folder}/src/a.c`, command }]),
      'build/made.h': '#define MADE\n',
      'api/use.h': '#define USE\n',
    });
    assert.deepEqual(brought(path.join(folder, 'src')), ['a.c:5']);
    assert.deepEqual(brought(folder, 'HEAD', 'src/a.c'), ['src/a.c:5']);
  });

  it('follows renamed files and functions, and other line ends', () => {
    const folder = repositoryWith({ 'a.c': OLD, 'b.c': inC('g', 'x = n;') });
    git(folder, 'mv', 'a.c', 'moved.c');
    write(folder, { 'b.c': `\n${inC('renamed', 'x = n;')}`.replaceAll('\n', '\r\n') });
    assert.deepEqual(brought(folder), []);
  });

  it('names the new one of two alike, also with a baseline', () => {
    const folder = repositoryWith({ 'a.c': inC('f', 'n++;', 'n *= 2;', 'x = n;') });
    faint(folder, 'check', '--write-baseline', 'baseline.json');
    write(folder, { 'a.c': inC('f', 'x = n;', 'n++;', 'n *= 2;', 'x = n;') });
    assert.deepEqual(brought(folder), ['a.c:3']);
    assert.deepEqual(brought(folder, 'HEAD', '--baseline', 'baseline.json'), ['a.c:3']);
  });

  it('takes staged and untracked files for new, and changes neither them nor the index', () => {
    const folder = repositoryWith({ 'a.c': OLD });
    write(folder, { 'new/staged ü.c': inC('g', 'x = n;'), 'new/untracked.c': inC('h', 'x = n;'), 'a.c': OLD });
    git(folder, 'add', 'new/staged ü.c');
    const state = () =>
      fs.readdirSync(folder, { recursive: true }).map((name) => [name, fs.statSync(path.join(folder, name)).ctimeMs]);
    const before = state();
    for (const paths of [[], ['new'], ['new/staged ü.c', 'new/untracked.c']]) {
      const { stdout, stderr } = faint(folder, 'check', '--changed-since', 'HEAD', ...paths);
      assert.deepEqual([stdout.match(/^\S.*\.c(?=:3:3: warning)/gm), stderr], [['new/staged ü.c', 'new/untracked.c'], '']);
    }
    assert.deepEqual(state(), before);
  });

  it('does not blame a branch for what the other has mended since, or for a new setting', () => {
    const folder = repositoryWith({ 'a.c': OLD, '.faint.json': '{ "rules": { "dead-assignment": "off" } }' });
    git(folder, 'branch', 'topic');
    commit(folder, { 'a.c': inC('f') });
    git(folder, 'checkout', 'topic');
    commit(folder, { 'b.c': inC('g', 'x = n;'), '.faint.json': '{}' });
    assert.deepEqual(brought(folder, 'main'), ['b.c:3']);
  });

  it('takes everything for new before the first commit', () => {
    const folder = folderWith({ 'a.c': OLD });
    git(folder, 'init');
    git(folder, 'add', 'a.c');
    assert.deepEqual(brought(folder), ['a.c:3']);
  });

  it('ends with 2 without a repository or the revision, and with --fix', () => {
    const folder = repositoryWith({ 'a.c': OLD });
    for (const [where, args, message] of [
      [folderWith({ 'a.c': OLD }), ['HEAD'], /needs a git repository/],
      [folder, ['nowhere'], /'nowhere' is no commit of the repository/],
      [folder, ['HEAD..HEAD'], /is no commit/],
      [folder, ['--all'], /is no commit/],
      [folder, [''], /is no commit/],
      [folder, ['HEAD', '--fix'], /cannot be used with/],
    ] as const) {
      const { status, stdout, stderr } = faint(where, 'check', '--changed-since', ...args);
      assert.match(stderr, message);
      assert.deepEqual([status, stdout], [2, '']);
    }
  });
});

describe("the GitHub Action's script", () => {
  const run = (cwd, inputs) =>
    spawnSync('bash', [path.join(ROOT, 'scripts/action.sh')], {
      cwd,
      encoding: 'utf8',
      env: { ...process.env, GITHUB_WORKSPACE: cwd, FAINT_PATHS: '.', ...inputs },
    });

  it('annotates what a commit brings to a shallow clone', () => {
    const origin = repositoryWith({ README: '' });
    commit(origin, { 'a.c': OLD });
    commit(origin, { 'b.c': inC('g', 'x = n;') });
    const clone = folderWith({});
    git(clone, 'clone', '--depth', '2', `file://${origin}`, '.');
    const { status, stdout } = run(clone, { FAINT_CHANGED_SINCE: 'HEAD^' });
    assert.deepEqual([status, stdout.match(/(?<=^::warning file=)[^,]+/gm)], [1, ['b.c']]);
    assert.match(run(clone, { FAINT_CHANGED_SINCE: 'HEAD~2' }).stderr, /This clone is shallow/);
  });

  it('passes on paths and options, and writes SARIF', () => {
    const folder = folderWith({ 'a/a.c': OLD, 'b/b.c': OLD, 'b/c.gen.c': OLD, 'c/c.c': OLD });
    const { status } = run(folder, { FAINT_PATHS: 'a\nb', FAINT_ARGS: '--exit-zero --exclude *.gen.c', FAINT_SARIF_FILE: 'log' });
    assert.deepEqual([status, JSON.parse(fs.readFileSync(path.join(folder, 'log'), 'utf8')).runs[0].results.length], [0, 2]);
  });
});
