import assert from 'node:assert/strict';

import { faint, folderWith } from '../cli/support';

const OPTIONAL = '#ifdef DEBUG\n#include "debug.h"\n#endif\n';
const STATIC = 'static int last;\nvoid note(int n) {\n  last = n;\n}\n';
const withLocal = (code) => `void show(int);\nvoid work(int n) {\n  int level;\n  level = n;\n${code}\n}\n`;
const ifDebug = (code) => `#ifdef DEBUG\n${code}\n#endif\n`;

/** The variable of each finding, or else its rule. One that assumes something has a question mark. */
function found(text) {
  const { stdout } = faint(folderWith({ 'a.c': text }), 'check', '--format', 'json');
  return JSON.parse(stdout).files[0].findings.map(({ rule, variable, assumes }) => (variable ?? rule) + (assumes ? '?' : ''));
}

describe('a missing header that only another configuration includes', () => {
  it('changes nothing where no code can depend on it', () => {
    const text = `static char id[] = "1.0";\n${OPTIONAL}${STATIC}${withLocal(ifDebug('show(strlen(id) + _isatty(0) + (id == NULL));'))}`;
    assert.deepEqual(found(text), ['last', 'level']);
  });

  it('is not one that an undefined macro would name', () => {
    assert.deepEqual(found(`${STATIC}#ifdef USER_HEADER\n#include USER_HEADER\n#endif\n`), ['last']);
  });

  it('may use the statics before it', () => {
    assert.deepEqual(found(STATIC + OPTIONAL), ['last?', 'missing-header']);
  });

  for (const use of ['TRACE();', 'trace_here;', 'show(DEPTH);']) {
    it(`may have a macro behind ${use} that reads any variable`, () => {
      assert.deepEqual(found(OPTIONAL + STATIC + withLocal(ifDebug(use))), ['missing-header', 'last?', 'level?']);
    });
  }

  it('has no say in an operand of code that merely lacks the same flag', () => {
    const findings = found(`#ifndef SMALL\n${OPTIONAL}${withLocal('show(DEPTH);')}#endif\n`);
    assert.ok(findings.includes('level'), findings.join());
  });

  it('may have one that a compiled-out function uses', () => {
    assert.deepEqual(found(OPTIONAL + STATIC + ifDebug('void dump(void) { DUMP(); }')), ['missing-header', 'last?']);
  });

  for (const include of [OPTIONAL, '#include "debug.h"\n']) {
    it(`may have one that another definition of a macro uses, after ${include.split(/\s/)[0]}`, () => {
      const macro = '#ifdef DEBUG\n#define DEPTH DEBUG_DEPTH\n#else\n#define DEPTH 0\n#endif\n';
      assert.deepEqual(found(include + macro + withLocal('show(DEPTH);')), ['missing-header', 'level?']);
    });
  }
});

describe('a trigraph', () => {
  it('that may hide or show code refuses the file', () => {
    assert.deepEqual(found(withLocal('// Really??/\nlevel = 0;\nshow(level);')), ['limit']);
    assert.deepEqual(found(`??=define TRACE() show(level)\n${withLocal('TRACE();')}`), ['limit']);
  });

  it('within a comment or a string does not', () => {
    assert.deepEqual(found(withLocal('puts("??= ??/n"); // What??!')), ['level']);
  });
});
