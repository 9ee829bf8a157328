// However a session got to a text, it has to say what a fresh session says.

import assert from 'node:assert/strict';

import fc from 'fast-check';

import { ANALYSIS_NAMES } from '../../server/src/features/named-analyses';
import { factsOf } from '../../server/src/features/facts';
import { findingsOf } from '../../server/src/features/findings';
import { safetyOf } from '../../server/src/features/fixes';
import { finish } from '../../server/src/base/work';
import { editedPrograms } from '../pfl/random-edits';
import { sessionFor } from '../support/analyse';

const RUNS = { seed: 4, numRuns: 60 };

const C_FILES = {
  '/w/main.c': `#include "api.h"
static number total, unused;
static int mode = LIMIT;
static number twice(number x) { number y = x; unused = y; return x + x; }
static void step(int n) {
  int count = 0;
  while (n > 0) { count++; n = n - 1; total += twice(n); }
  TRACE(count);
}
#define SCALE 3
static int pick(int a, int b) {
  struct pair p;
  int result;
  p.first = a; p.second = b * SCALE;
#if FAST
  result = p.first;
#else
  result = p.second;
#endif
  if (a < 0) { result = 1; fail(); }
  return result;
}
int main(void) {
  int a = input(), b = 2;
  step(a);
  b = pick(a, b);
  mode = clamp(b);
  print(total);
  return b;
}
`,
  '/w/api.h': `#ifndef API_H
#define API_H
#include "config.h"
struct pair { number first; number second; };
int input(void);
void print(int);
_Noreturn void fail(void);
static inline int clamp(int v) { return v > LIMIT ? LIMIT : v; }
#endif
`,
  '/w/config.h': `typedef int number;
#define LIMIT 10
#define FAST 1
#define TRACE(x)
`,
};

const C_FRAGMENTS = ['', ';', '{', '}', '(', ')', '/*', '*/', '//', '"', '\\', '\n', '#', '&', '0', 'static ', 'volatile '];
const C_LINES = [
  '',
  'total = 1;',
  'print(unused);',
  'print(mode);',
  'step(total);',
  'fail();',
  'return 0;',
  'int total;',
  'int number;',
  'typedef volatile int number;',
  'int *escaped = &unused;',
  'void fail(void) {}',
  'void reset(void) { total = unused; }',
  '#define TRACE(x) print(x)',
  '#define total unused',
  '#define SCALE mode',
  '#undef FAST',
  '#if 0',
  '#ifdef OTHER',
  '#else',
  '#endif',
  '#include "config.h"',
  '#include "missing.h"',
  '#ifdef OTHER\n#include "missing.h"\n#endif',
  '#ifdef OTHER\n#define SCALE DUMP()\n#endif',
  '#ifdef OTHER\nDUMP();\n#endif',
  'void DUMP(void);',
  '// ??/',
];

const cEdit = fc.record({
  path: fc.constantFrom('/w/main.c', '/w/main.c', ...Object.keys(C_FILES)),
  place: fc.noBias(fc.nat(10_000)),
  change: fc.oneof(
    fc.record({ inserted: fc.constantFrom(...C_FRAGMENTS), deleted: fc.constantFrom(0, 0, 1, 5, 60) }),
    fc.record({ line: fc.constantFrom(...C_LINES), replaces: fc.boolean() }),
  ),
  startsOver: fc.boolean(),
});

const cVersions = fc.array(cEdit, { minLength: 1, maxLength: 10, size: 'max' }).map((edits) => {
  const versions = [C_FILES];
  for (const { path, place, change, startsOver } of edits) {
    const files = startsOver ? C_FILES : versions.at(-1)!;
    versions.push({ ...files, [path]: changed(files[path], place, change) });
  }
  return versions;
});

const pflVersions = editedPrograms.map((texts) => texts.map((text) => ({ '/w/main.pfl': text })));

function changed(text, place, { line, replaces, inserted, deleted }) {
  if (line !== undefined) {
    const lines = text.split('\n');
    return lines.toSpliced(place % lines.length, replaces ? 1 : 0, line).join('\n');
  }
  const start = place % (text.length + 1);
  return text.slice(0, start) + inserted + text.slice(start + deleted);
}

/** Analyses a file, and gathers all that users can learn about it. */
function* answersOf(session, path, files) {
  const snapshot = yield* session.analyse([{ path, text: files[path] }], { wholeProgram: false });
  const findings = [];
  for (const finding of findingsOf(snapshot, path)) {
    findings.push({ ...finding, site: finding.site?.site, safety: yield* safetyOf(snapshot, finding) });
  }
  const facts = {};
  for (const analysis of ANALYSIS_NAMES) facts[analysis] = yield* factsOf(snapshot, path, analysis);
  const { files: translated, dependencies, exact } = snapshot.translation;
  return { findings, facts, skipped: translated[0].skipped, dependencies, exact };
}

/** For each version, the number of pauses after which its analysis is dropped, or null to let it end. */
const drops = fc.array(fc.option(fc.noBias(fc.nat(30)), { freq: 2 }), { maxLength: 12, size: 'max' });

async function assertLikeFresh(path, versions, pauses) {
  const files = {};
  const session = await sessionFor(path, files);
  for (const [index, version] of [...versions, versions[0]].entries()) {
    Object.assign(files, version);
    const work = answersOf(session, path, files);
    const dropAfter = index < versions.length ? pauses[index] : null;
    if (typeof dropAfter === 'number') for (let pause = 0; pause < dropAfter; pause++) work.next();
    else assert.deepEqual(finish(work), finish(answersOf(await sessionFor(path, version), path, version)));
  }
}

describe('a session after random edits', () => {
  it('answers as a fresh one in PFL', () =>
    fc.assert(
      fc.asyncProperty(pflVersions, drops, (versions, pauses) => assertLikeFresh('/w/main.pfl', versions, pauses)),
      RUNS,
    ));

  it('answers as a fresh one in C, with edits to headers too', () =>
    fc.assert(
      fc.asyncProperty(cVersions, drops, (versions, pauses) => assertLikeFresh('/w/main.c', versions, pauses)),
      RUNS,
    ));
});
