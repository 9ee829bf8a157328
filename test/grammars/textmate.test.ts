import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import path from 'node:path';

import { KEYWORDS } from '../../server/src/languages/pfl/syntax/tokens';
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

  it('knows every keyword', () => {
    const { keywords, procedure } = grammar.repository;
    const patterns = [procedure.begin, ...keywords.patterns.map(({ match }) => match)].map((source) => new RegExp(source, 'u'));
    assert.deepEqual(
      [...KEYWORDS].filter((keyword) => !patterns.some((pattern) => pattern.test(keyword))),
      [],
    );
  });
});
