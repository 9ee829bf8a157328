import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import path from 'node:path';

import manifest from '../../package.json';
import { folderWith } from './support';

const ROOT = path.join(__dirname, '../..');
const run = (program, ...args) =>
  execFileSync(program, args, { cwd: ROOT, encoding: 'utf8', stdio: ['ignore', 'pipe', 'ignore'] });

describe('the package', () => {
  it('runs from its tarball outside the checkout, with no other package', () => {
    const folder = folderWith({ 'a.c': 'void f(int n) {\n  n = n + 1;\n}\n', 'a.pfl': 'proc main() { var x; x := 1; }\n' });
    run('npm', 'pack', '--ignore-scripts', '--pack-destination', folder);
    run('tar', '-xzf', path.join(folder, `${manifest.name}-${manifest.version}.tgz`), '-C', folder);
    const command = path.join(folder, 'package', manifest.bin.faint);
    const faint = (...args) => spawnSync(process.execPath, [command, ...args], { cwd: folder, encoding: 'utf8' }).stdout;
    assert.match(faint('check', 'a.c', 'a.pfl'), /^a\.c:2:3: .*^a\.pfl:1:22: /ms);
    assert.match(faint('rule', 'dead-assignment'), /^# dead-assignment/);
  });

  it('puts no source, test or dependency in the VSIX', () => {
    const files = run('npx', 'vsce', 'ls', '--no-dependencies').trim().split('\n');
    const folders = new Set(files.filter((file) => file.includes('/')).map((file) => file.split('/')[0]));
    assert.deepEqual([...folders].sort(), ['dist', 'docs', 'examples', 'media', 'syntaxes']);
    assert.ok(files.includes(manifest.main));
  });
});
