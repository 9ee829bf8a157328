import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import path from 'node:path';

import { KEYWORDS } from '../../server/src/languages/pfl/syntax/grammar';
import grammar from '../../syntaxes/pfl.tmLanguage.json';

describe("PFL's TextMate grammar", () => {
  it('gives the scopes that are marked in highlighting.pfl', () => {
    const runner = require.resolve('vscode-tmgrammar-test/dist/unit.js');
    const { status, stdout, stderr } = spawnSync(process.execPath, [runner, 'test/grammars/highlighting.pfl'], {
      cwd: path.resolve(__dirname, '../..'),
      encoding: 'utf8',
    });
    assert.equal(status, 0, stdout + stderr);
  });

  it("has exactly the tree-sitter grammar's keywords", () => {
    const { keywords, procedure } = grammar.repository;
    const patterns = [procedure.begin, ...keywords.patterns.map(({ match }) => match)];
    const listed = patterns.flatMap((pattern) => /\(\?:([a-z|]+)\)/.exec(pattern)?.[1].split('|') ?? []);
    assert.deepEqual(listed.sort(), [...KEYWORDS].sort());
  });
});
