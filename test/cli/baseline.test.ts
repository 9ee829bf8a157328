import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';

import { faint, folderWith } from './support';

const read = (folder, name) => fs.readFileSync(path.join(folder, name), 'utf8');

// Users have files like this one, so every later release has to read it. Do not write it again.
const FIXTURE = path.join(__dirname, 'fixtures/baseline-1');
const [OLD, BASELINE] = [read(FIXTURE, 'src/old.c'), read(FIXTURE, 'baseline.json')];

const projectWith = (files = {}) => folderWith({ 'src/old.c': OLD, 'baseline.json': BASELINE, ...files });
const check = (folder, ...args) => faint(folder, 'check', '--baseline', 'baseline.json', ...args);
const record = (folder, ...args) => faint(folder, 'check', '--write-baseline', 'baseline.json', ...args);
const placesOf = ({ stdout }) => stdout.match(/^\S+:\d+(?=:\d+: )/gm);

describe('a baseline', () => {
  it('of version 1 hides its findings, from any folder', () => {
    const folder = projectWith();
    const stdout = 'Checked 1 file: no warnings. The baseline hides 4 findings.\n';
    assert.deepEqual(check(folder), { status: 0, stdout, stderr: '' });
    assert.equal(faint(path.join(folder, 'src'), 'check', '--baseline', '../baseline.json').stdout, stdout);
    const { files, baselined } = JSON.parse(check(folder, '--format', 'json').stdout);
    assert.deepEqual([files[0].findings, baselined], [[], 4]);
  });

  it('is the same after functions move and the layout changes', () => {
    const moved = OLD.split('\n\n').reverse().join('\n\n\n');
    const folder = folderWith({ 'src/old.c': moved.replaceAll('  ', '\t').replaceAll(' = ', '=\n').replaceAll('\n', '\r\n') });
    assert.equal(record(folder).status, 0);
    assert.equal(read(folder, 'baseline.json'), BASELINE);
    assert.deepEqual(fs.readdirSync(folder), ['baseline.json', 'src']);
  });

  it('does not hide a changed statement, one more of a kind, or a copy elsewhere', () => {
    const changed = OLD.replace('half / 2', 'half / 3').replace('  return n;', '  waste = n + 1;\n  return n;');
    const copy = 'int copy(int n) { int waste; waste = n + 1; return n; } ';
    const result = check(projectWith({ 'src/old.c': copy + changed, 'src/new.c': copy.replace('copy', 'same') }));
    assert.deepEqual(placesOf(result), ['src/new.c:1', 'src/old.c:1', 'src/old.c:4', 'src/old.c:12']);
    assert.equal(result.status, 1);
  });

  it('takes no error', () => {
    const folder = projectWith({ 'a.pfl': 'proc main() { write y; }' });
    assert.equal(record(folder).status, 1);
    assert.equal(read(folder, 'baseline.json'), BASELINE);
    assert.deepEqual(placesOf(check(folder)), ['a.pfl:1']);
  });

  it('keeps the entries of a file that was not checked, until it is gone', () => {
    const folder = projectWith({ 'clean.c': '' });
    record(folder, 'clean.c');
    assert.equal(read(folder, 'baseline.json'), BASELINE);
    fs.rmSync(path.join(folder, 'src/old.c'));
    record(folder, 'clean.c');
    assert.deepEqual(JSON.parse(read(folder, 'baseline.json')), { version: 1, findings: [] });
  });

  it('is not written where a file could not be checked', () => {
    const folder = projectWith({ 'src/old.c': '', 'binary.c': '\0' });
    const { status, stderr } = record(folder);
    assert.match(stderr, /binary\.c.*\nfaint: baseline\.json: was not written/);
    assert.deepEqual([status, read(folder, 'baseline.json')], [2, BASELINE]);
  });

  it('does not hold back --fix', () => {
    assert.match(check(projectWith(), '--fix').stdout, /^Removed 4 assignments/);
  });

  it('is taken from the nearest project file, unless a flag says otherwise', () => {
    const named = (file) => JSON.stringify({ baseline: file });
    const folder = folderWith({
      'one/.faint.json': named('baseline.json'),
      'one/baseline.json': BASELINE,
      'one/src/old.c': OLD,
      'two/src/old.c': OLD,
      'empty.json': '{ "version": 1, "findings": [] }',
    });
    const foldersOf = (...args) => [...new Set(placesOf(faint(folder, 'check', ...args)).map((place) => place.slice(0, 3)))];
    assert.deepEqual(foldersOf(), ['two']);
    assert.deepEqual(foldersOf('--no-baseline'), ['one', 'two']);
    assert.deepEqual(foldersOf('--baseline', 'empty.json'), ['one', 'two']);
    assert.equal(faint(path.join(folder, 'one/src'), 'check', 'old.c').status, 0);
  });

  it('that a project file names has to exist before --fix, and can be written', () => {
    const folder = folderWith({ 'src/old.c': OLD, 'src/.faint.json': '{ "baseline": "../baseline.json" }' });
    const { status, stderr } = faint(folder, 'check', '--fix');
    assert.match(stderr, /baseline\.json cannot be used: no such file/);
    assert.deepEqual([status, read(folder, 'src/old.c')], [2, OLD]);
    assert.deepEqual([record(folder).status, faint(folder, 'check').status], [0, 0]);
  });

  it('keeps hiding a dead assignment that has become faint, but not a new one like it', () => {
    const text = (body) => `int f(int n) {\n  int x, y;\n${body}\n  return n;\n}\n`;
    const folder = folderWith({ 'a.c': text('x = n;') });
    record(folder);
    fs.writeFileSync(path.join(folder, 'a.c'), text('x = n;\ny = x;'));
    assert.deepEqual(placesOf(check(folder)), ['a.c:4']);
    fs.writeFileSync(path.join(folder, 'a.c'), text('x = n;\ny = x;\nx = n;'));
    assert.deepEqual(placesOf(check(folder)), ['a.c:3', 'a.c:4']);
  });

  it('has to exist', () => {
    const { status, stderr } = check(folderWith({}));
    assert.match(stderr, /baseline\.json cannot be used: no such file/);
    assert.equal(status, 2);
  });

  for (const [name, text, cause] of [
    ['of a later version', '{ "version": 2, "entries": {} }', /format version 2/],
    ['that is cut short', BASELINE.slice(0, 60), /not JSON/],
    ['with a wrong entry', BASELINE.replace('"count":1', '"count":0'), /at findings\.0\.count/],
    ['that is some other JSON', '{ "name": "x", "version": "1.0.0" }', /not a baseline/],
  ]) {
    it(`${name} stops the command before anything is changed`, () => {
      const folder = projectWith({ 'baseline.json': text });
      for (const { status, stderr } of [check(folder, '--fix'), record(folder)]) {
        assert.match(stderr, cause);
        assert.equal(status, 2);
      }
      assert.deepEqual([read(folder, 'baseline.json'), read(folder, 'src/old.c')], [text, OLD]);
    });
  }
});
