import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';

import { faint, folderWith } from './support';

const DEAD = 'void f(int n) {\n  int x;\n  x = n;\n}\n';
/** The store is needed only where the header's macro reads it. */
const USES_HEADER = '#include "log.h"\nvoid print(int);\nvoid f(int n) {\n  int x;\n  x = n + 1;\n  LOG();\n}\n';
const HEADERS = { 'quiet/log.h': '#define LOG()\n', 'chatty/log.h': '#define LOG() print(x)\n' };

const sources = (...names: string[]) => Object.fromEntries(names.map((name) => [name, DEAD]));

function check(folder: string, ...args: string[]) {
  const { stdout, stderr } = faint(folder, 'check', '--format', 'json', ...args);
  assert.equal(stderr, '');
  return JSON.parse(stdout).files;
}

const checked = (folder: string, ...args: string[]) => check(folder, ...args).map((file) => file.path);

describe('the project file, for the command', () => {
  it('is the nearest one, and its paths start at its folder', () => {
    const folder = folderWith({
      ...HEADERS,
      '.faint.json': '\uFEFF{ "$schema": "any", "includePaths": ["quiet"] }',
      'src/a.c': USES_HEADER,
      'src/inner/.faint.json': '{ "includePaths": ["../../chatty"] }',
      'src/inner/a.c': USES_HEADER,
    });
    assert.equal(faint(path.join(folder, 'src'), 'check', 'a.c').status, 1);
    assert.equal(faint(path.join(folder, 'src'), 'check', 'inner').status, 0);
  });

  it('takes comments, trailing commas, ${workspaceFolder} and -D', () => {
    const folder = folderWith({
      ...HEADERS,
      '.faint.json': '// Ours\n{ "includePaths": ["${workspaceFolder}/quiet",], /* both */ "defines": ["-DA -D USE=x"], }',
      'a.c': USES_HEADER,
      'b.c': 'int f(int n) {\n  int x;\n  x = n;\n  return USE;\n}\n',
    });
    assert.deepEqual(
      check(folder, 'a.c', 'b.c').map(({ findings }) => findings.map(({ rule }) => rule)),
      [['dead-assignment'], []],
    );
  });

  it('names an include folder that does not exist, once, and goes on', () => {
    const folder = folderWith({ '.faint.json': '{ "includePaths": ["inc"] }', ...sources('a.c', 'b.c') });
    const { status, stderr } = faint(folder, 'check');
    assert.deepEqual([status, stderr], [1, `faint: The include folder ${path.join(folder, 'inc')} does not exist.\n`]);
  });

  it('gives way to flags', () => {
    const folder = folderWith({
      '.faint.json': '{ "defines": ["USE=0"] }',
      'a.c': 'int f(int n) {\n  int x;\n  x = n;\n  return USE;\n}\n',
    });
    assert.equal(faint(folder, 'check').status, 1);
    assert.equal(faint(folder, 'check', '-DUSE=x').status, 0);
  });

  for (const [text, cause] of [
    ['{ "define": [] }', /"define" is wrong\. There is no such setting/],
    ['{ "defines": "A" }', /"defines" is wrong\. .*Expected Array/],
    ['{ "defines": [', /not valid JSON/],
    ['{\n"defines": ["A"\n"B"] }', /comma expected on line 3/],
    ['[]', /must hold an object/],
  ] as const) {
    it(`stops it before any fix where it is ${text}`, () => {
      const folder = folderWith({ 'a.c': DEAD + '\n', 'b/.faint.json': text, 'b/b.c': DEAD });
      const { status, stderr } = faint(folder, 'check', '--fix', 'a.c', 'b/b.c');
      assert.equal(status, 2);
      assert.match(stderr, cause);
      assert.ok(stderr.includes(path.join(folder, 'b/.faint.json')));
      assert.equal(fs.readFileSync(path.join(folder, 'a.c'), 'utf8'), DEAD + '\n');
    });
  }

  for (const args of [
    ['facts', '--analysis', 'live', 'a.c'],
    ['explain', 'a.c:3'],
    ['slice', 'a.c:3'],
    ['graph', 'a.c'],
  ]) {
    it(`is read by ${args[0]}`, () => {
      const folder = folderWith({ 'a.c': DEAD, '.faint.json/is-a-folder': '' });
      assert.match(faint(folder, ...args).stderr, /\.faint\.json cannot be used: it is not a readable file/);
    });
  }
});

describe('leaving files out', () => {
  const repository = () =>
    folderWith({
      '.gitignore': 'a.c\n',
      'repo/.git/HEAD': '',
      'repo/.gitignore': '*.gen.c\r\nbuild/\r\n/src/old.c\r\n',
      'repo/src/.gitignore': '!kept.gen.c\n!build/\nlocal.c\n',
      'repo/build/.gitignore': '!b.c\n',
      'repo/module/.git': '',
      ...sources('repo/a.c', 'repo/local.c', 'repo/build/b.c', 'repo/build/b.gen.c', 'repo/module/m.gen.c'),
      ...sources(...['old.c', 'local.c', 'x.gen.c', 'kept.gen.c', 'build/c.c'].map((name) => `repo/src/${name}`)),
    }) + '/repo';

  it('follows each .gitignore of the repository, the innermost first', () => {
    assert.deepEqual(checked(repository()), ['a.c', 'local.c', 'module/m.gen.c', 'src/build/c.c', 'src/kept.gen.c']);
  });

  it('follows those above the given folder', () => {
    assert.deepEqual(checked(path.join(repository(), 'src')), ['build/c.c', 'kept.gen.c']);
  });

  it('spares a file or folder that is named', () => {
    assert.deepEqual(checked(repository(), 'build', 'src/old.c'), ['build/b.c', 'src/old.c']);
  });

  it('follows the project file and the flags', () => {
    const folder = folderWith({
      '.faint.json': '{ "exclude": ["/src/vendor"] }',
      ...sources('src/a.c', 'src/b.c', 'src/c.c', 'src/vendor/v.c'),
    });
    assert.deepEqual(checked(path.join(folder, 'src'), '--exclude', '/b.c', '--exclude', 'c.*'), ['a.c']);
    assert.deepEqual(checked(folder, 'src/vendor/v.c', 'src/b.c', '--exclude', 'src/b.c'), ['src/vendor/v.c']);
    assert.deepEqual(checked(folderWith({}), folder, '--exclude', '[bc].c'), [path.join(folder, 'src/a.c')]);
  });

  it('takes paths as well as patterns', () => {
    const folder = folderWith(sources('a/x.c', 'b/x.c', 'c/x.c', 'd/x.c', 'e/x.c', 'kept/a/x.c'));
    const exclude = ['./a', path.join(folder, 'b'), '${workspaceFolder}/c/'];
    fs.writeFileSync(path.join(folder, '.faint.json'), JSON.stringify({ exclude }));
    assert.deepEqual(checked(folder, '--exclude', './d/*.c', '--exclude', path.join(folder, 'e')), ['kept/a/x.c']);
  });

  it('says what it passed over where nothing is left', () => {
    const folder = folderWith({ '.gitignore': 'gen/\nold.c', ...sources('a.C', 'b.C', 'c.PFL', 'old.c', 'gen/d.c') });
    const { status, stdout, stderr } = faint(folder, 'check');
    assert.deepEqual([status, stdout], [0, 'Checked no file.\n']);
    assert.match(stderr, /Passed over 2 \.C files, 1 \.PFL file, 1 other file, 1 excluded or ignored file, 1 ignored folder\./);
  });

  it('still finds a header that is left out', () => {
    const folder = folderWith({ '.gitignore': 'quiet/', 'quiet/log.h': HEADERS['quiet/log.h'], 'a.c': USES_HEADER });
    assert.deepEqual(checked(folder), ['a.c']);
    assert.equal(faint(folder, 'check').status, 1);
  });

  it('links every C file of a whole program', () => {
    const folder = folderWith({
      '.gitignore': 'gen/',
      'main.c': 'int level;\nint get(void);\nint main(void) {\n  level = 1;\n  return get();\n}\n',
      'gen/get.c': 'extern int level;\nint get(void) { return level; }\n',
      'gen/other.h': DEAD,
    });
    assert.deepEqual(checked(folder, '--whole-program', '--exclude', 'get.c'), ['main.c']);
    assert.equal(faint(folder, 'check', '--whole-program').status, 0);
  });

  it('neither reports nor fixes what is left out of a whole program, and keeps what that reads', () => {
    const vendor = 'extern int level, unread;\nvoid take(int n) {\n  int copy;\n  copy = level + n;\n}\n';
    const main = (stores) =>
      `int level, unread;\nvoid take(int);\nint main(int n, char **words) {\n  level = n;\n${stores}  take(n);\n  return 0;\n}\n`;
    const folder = folderWith({ 'main.c': main('  unread = n;\n'), 'vendor/take.c': vendor });
    assert.equal(faint(folder, 'check', '--whole-program', '--exclude', 'vendor', '--fix').status, 0);
    assert.equal(fs.readFileSync(path.join(folder, 'vendor/take.c'), 'utf8'), vendor);
    assert.equal(fs.readFileSync(path.join(folder, 'main.c'), 'utf8'), main(''));
  });

  it('follows the exclusions of a repository that are not committed', () => {
    const folder = folderWith({ '.git/info/exclude': '*.c\n', '.gitignore': '!a.c\n', ...sources('a.c', 'b.c') });
    assert.deepEqual(checked(folder), ['a.c']);
  });
});
