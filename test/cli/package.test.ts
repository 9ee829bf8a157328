import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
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

  it('has the full licences of what is compiled into the layout library', () => {
    const notices = fs.readFileSync(path.join(ROOT, 'dist/THIRD-PARTY-NOTICES.txt'), 'utf8');
    assert.match(notices, /Expat maintainers\s+Permission is hereby granted/);
    assert.match(notices, /contains Graphviz.*Eclipse Public License - v 1\.0.*Eclipse Public License - v 2\.0/s);
  });

  it('puts no source, test or dependency in the VSIX', () => {
    const files = run('npx', 'vsce', 'ls', '--no-dependencies').trim().split('\n');
    const folders = new Set(files.filter((file) => file.includes('/')).map((file) => file.split('/')[0]));
    assert.deepEqual([...folders].sort(), ['dist', 'docs', 'examples', 'media', 'syntaxes']);
    assert.ok(files.includes(manifest.main));
    assert.doesNotMatch(fs.readFileSync(path.join(ROOT, manifest.main), 'utf8'), /^\/\/# sourceMappingURL=/m);
  });
});
