import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

import Ajv from 'ajv/dist/2020';
import addFormats from 'ajv-formats';

import { fixesAt } from '../../server/src/features/fixes';
import { applyEdits } from '../../server/src/features/text';
import { finish } from '../../server/src/base/work';
import { atCursor } from '../support/cursor';
import { COMMAND, faint, folderWith } from './support';

const WASTEFUL = 'int f(int n) {\n  int x;\n  x = n;\n  return n;\n}\n';
const CHAIN = 'int g(void); int f(int n) {\r\n  int a, b;\r  /* 😀 */ a = n + 1;\n  b = a + g();\r\n  return n;\r\n}\r\n';
const UNSAFE = '__attribute__((warn_unused_result)) int must(void);\nvoid g(void) {\n  int y;\n  y = must();\n}\n';

describe('--format sarif', () => {
  // Microsoft's SARIF tool ships the schema, but does not export it.
  const SCHEMA = path.resolve(__dirname, '../../node_modules/@microsoft/sarif-multitool-ts/assets/sarif-2.1.0.schema.json');
  let validate;
  before(() => {
    const ajv = addFormats(new Ajv({ strict: false, unicodeRegExp: false }));
    validate = ajv.compile(JSON.parse(fs.readFileSync(SCHEMA, 'utf8')));
  });

  function runIn(folder, ...args) {
    const log = JSON.parse(faint(folder, 'check', '--format', 'sarif', ...args).stdout);
    assert.ok(validate(log), JSON.stringify(validate.errors));
    return log.runs[0];
  }

  function applied(text, replacements, { newlineSequences }) {
    const ends = [...text.matchAll(new RegExp(newlineSequences.join('|'), 'g'))];
    const starts = [0, ...ends.map((end) => end.index + end[0].length)];
    const edits = replacements.map(({ deletedRegion: { startLine, startColumn, endLine, endColumn }, insertedContent }) => ({
      start: starts[startLine - 1] + startColumn - 1,
      end: starts[endLine - 1] + endColumn - 1,
      inserted: insertedContent?.text ?? '',
    }));
    edits.sort((a, b) => a.start - b.start);
    return edits.reduceRight((result, { start, end, inserted }) => result.slice(0, start) + inserted + result.slice(end), text);
  }

  it('is checked against a schema that refuses a wrong log', () => {
    assert.ok(!validate({ version: '2.1.0', runs: [{ tool: { driver: { name: 'Faint' } }, columnKind: 'bytes' }] }));
  });

  it('gives the rule, the place and the related places', () => {
    const { tool, columnKind, results, invocations } = runIn(folderWith({ 'a.c': CHAIN }));
    const [{ ruleId, ruleIndex, level, locations, relatedLocations }] = results;
    assert.deepEqual([ruleId, tool.driver.rules[ruleIndex].id, level], ['faint-assignment', 'faint-assignment', 'warning']);
    const { startLine, startColumn } = locations[0].physicalLocation.region;
    assert.deepEqual([columnKind, startLine, startColumn], ['utf16CodeUnits', 3, 12]);
    assert.equal(relatedLocations[0].physicalLocation.region.startLine, 4);
    assert.equal(invocations[0].executionSuccessful, true);
  });

  it('has a fix that does what the quick fix does', async () => {
    const { snapshot, path: file, span } = await atCursor('a.c', CHAIN.replace('a = n', '‸a = n'));
    const [quickFix] = finish(fixesAt(snapshot, file, span));
    const run = runIn(folderWith({ 'a.c': CHAIN }));
    const fixed = applied(CHAIN, run.results[0].fixes[0].artifactChanges[0].replacements, run);
    assert.doesNotMatch(fixed, /=/);
    assert.equal(fixed, applyEdits(CHAIN, quickFix.edits));
  });

  it('limits the fixes of each function, but not its results', () => {
    const long = WASTEFUL.replace('f(', 'g(').replace('x = n;', 'x = n;\n'.repeat(101));
    const { results } = runIn(folderWith({ 'a.c': long + WASTEFUL }));
    assert.deepEqual(
      results.map(({ fixes }) => fixes !== undefined),
      [...Array(100).fill(true), false, true],
    );
  });

  it('has unsafe fixes and hints only on request', () => {
    const folder = folderWith({ 'a.c': UNSAFE, 'b.pfl': 'proc main() {\n  return;\n  write 1;\n}\n' });
    assert.deepEqual(
      runIn(folder).results.map(({ level, fixes }) => [level, fixes]),
      [['warning', undefined]],
    );
    const { results } = runIn(folder, '--unsafe-fixes', '--hints');
    assert.match(results[0].fixes[0].description.text, /compiler warning/);
    assert.equal(results.at(-1).level, 'note');
  });

  it('gives encoded URIs, which are relative inside the working folder', () => {
    const folder = folderWith({ 'in/a b/é#%.c': WASTEFUL, 'out.c': WASTEFUL });
    const { results, originalUriBaseIds } = runIn(path.join(folder, 'in'), path.join(folder, 'in/a b'), '../out.c');
    const [inside, outside] = results.map(({ locations }) => locations[0].physicalLocation.artifactLocation);
    assert.equal(inside.uri, 'a%20b/%C3%A9%23%25.c');
    assert.equal(fileURLToPath(new URL(inside.uri, originalUriBaseIds[inside.uriBaseId].uri)), path.join(folder, 'in/a b/é#%.c'));
    assert.equal(fileURLToPath(outside.uri), path.join(folder, 'out.c'));
  });

  it('gives paths from the root of the repository, wherever it runs', () => {
    const folder = folderWith({ 'repository/.git/HEAD': '', 'repository/src/a.c': WASTEFUL });
    fs.symlinkSync(path.join(folder, 'repository'), path.join(folder, 'link'), 'junction');
    for (const [working, given] of [
      ['repository', '.'],
      ['repository/src', 'a.c'],
      ['repository/src', path.join(folder, 'link/src')],
      ['.', 'repository'],
    ]) {
      const { results, originalUriBaseIds } = runIn(path.join(folder, working), given);
      const artifact = { uri: 'src/a.c', uriBaseId: 'SRCROOT' };
      assert.deepEqual(results[0].locations[0].physicalLocation.artifactLocation, artifact);
      assert.deepEqual(results[0].fixes[0].artifactChanges[0].artifactLocation, artifact);
      assert.equal(fileURLToPath(originalUriBaseIds.SRCROOT.uri), path.join(folder, 'repository', path.sep));
    }
  });

  it('gives each result a fingerprint of its own, which survives moving and indenting', () => {
    const twice = WASTEFUL.replace('x = n;', 'x = n;\n  x = n;');
    const fingerprintsOf = (text) =>
      runIn(folderWith({ 'a.c': text, 'b.c': text })).results.map((result) => result.partialFingerprints['faintFinding/v1']);
    const fingerprints = fingerprintsOf(twice);
    assert.equal(new Set(fingerprints).size, 4);
    assert.deepEqual(fingerprintsOf(`int other;\n${twice.replaceAll(' = ', '\t=\n')}`), fingerprints);
    assert.notEqual(fingerprintsOf(twice.replace('x = n', 'x = n + 1'))[0], fingerprints[0]);
  });

  it('gives a failure as a notification, with no placeholder or link in its text', () => {
    const [{ executionSuccessful, toolExecutionNotifications }] = runIn(folderWith({}), '{0}[a](1).c').invocations;
    assert.equal(executionSuccessful, false);
    assert.ok(toolExecutionNotifications[0].message.text.startsWith('{{0}}\\[a\\](1).c: cannot be read'));
  });
});

describe('--format github', () => {
  function annotate(cwd, env, ...args) {
    return spawnSync(process.execPath, [COMMAND, 'check', '--no-cache', '--format', 'github', ...args], {
      cwd,
      env,
      encoding: 'utf8',
    });
  }

  it('gives a path from the root of the checkout, and columns only within a line', () => {
    const folder = folderWith({ 'src/a.c': WASTEFUL, 'src/b.c': WASTEFUL.replace('x = n', 'x =\nn') });
    const { status, stdout } = annotate(path.join(folder, 'src'), { GITHUB_WORKSPACE: folder });
    assert.match(
      stdout,
      /^::warning file=src\/a\.c,line=3,endLine=3,col=3,endColumn=\d+,title=faint \(dead-assignment\)::The .*'x'/,
    );
    assert.match(stdout, /^::warning file=src\/b\.c,line=3,endLine=4,title=/m);
    assert.equal(status, 1);
  });

  it('escapes properties and messages', () => {
    const { status, stdout } = annotate(folderWith({}), {}, 'a,b:%\r\n.c');
    assert.ok(stdout.startsWith('::error file=a%2Cb%3A%25%0D%0A.c,title=faint::a,b:%25%0D%0A.c: cannot be read'), stdout);
    assert.equal(status, 2);
  });
});
