// The product ships only wasm. This checks that it is the parser whose source is committed beside it.

import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import os from 'node:os';
import path from 'node:path';

import fc from 'fast-check';

import { loadParser, type SyntaxNode } from '../../server/src/languages/tree-sitter';
import { editedPrograms } from '../pfl/random-edits';
import { testHost } from '../support/host';

interface NativeNode {
  type: string;
  startIndex: number;
  endIndex: number;
  hasError: boolean;
  namedChildren: NativeNode[];
}

describe('the native binding', () => {
  let folder: string;
  before(() => (folder = fs.mkdtempSync(path.join(os.tmpdir(), 'faint-native-'))));
  after(() => fs.rmSync(folder, { recursive: true }));

  it('parses PFL as the wasm does, and rejects what it rejects', async function () {
    const native = nativeParser('pfl', folder);
    if (!native) return this.skip();
    const { parse } = await loadParser(testHost(), 'pfl');
    const agree = fc.property(editedPrograms, (versions) => {
      for (const text of versions) {
        const root: NativeNode = native.parse(text).rootNode;
        assert.deepEqual(parse(text), root.hasError ? undefined : plain(root));
      }
    });
    fc.assert(agree, { seed: 1, numRuns: 30 });
  });
});

/** Undefined on a machine that could not install the binding, or has no C compiler or no Node headers. */
function nativeParser(name: string, folder: string) {
  const load = createRequire(path.join(__dirname, 'native/package.json'));
  const headers = path.resolve(process.execPath, '../../include/node');
  if (!fs.existsSync(path.join(headers, 'node_api.h')) || spawnSync('cc', ['--version']).status !== 0) return undefined;
  let Parser;
  try {
    Parser = load('tree-sitter');
  } catch {
    return undefined;
  }

  const source = path.resolve(__dirname, '../../grammars', name, 'src');
  const addon = path.join(folder, `${name}.node`);
  const linking = process.platform === 'darwin' ? ['-undefined', 'dynamic_lookup'] : [];
  const inputs = [path.join(__dirname, 'native/binding.c'), path.join(source, 'parser.c')];
  const flags = ['-shared', '-fPIC', ...linking, `-I${headers}`, `-I${source}`, `-DLANGUAGE=tree_sitter_${name}`];
  const { status, stderr } = spawnSync('cc', [...flags, ...inputs, '-o', addon], { encoding: 'utf8' });
  assert.equal(status, 0, stderr);

  const parser = new Parser();
  parser.setLanguage(load(addon));
  return parser;
}

function plain({ type, startIndex: start, endIndex: end, namedChildren }: NativeNode): SyntaxNode {
  return { type, span: { start, end }, children: namedChildren.filter((child) => child.type !== 'comment').map(plain) };
}
