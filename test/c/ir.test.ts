import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';

import { printDefinition } from '../../server/src/ir/print';
import { validate } from '../../server/src/ir/validate';
import { lowerItem } from '../../server/src/languages/c/lower/lower-item';
import { memoryOf } from '../../server/src/memory/escape';
import { parse } from './fix-support';

const FIXTURES = path.join(__dirname, '../fixtures/c');

const lower = (text: string) => parse(text).items.flatMap(({ item }) => lowerItem(item).map(({ ir }) => ir));

/** Compares the last definition of the text with its printed form. */
function check(text: string, expected: string) {
  const linesOf = (printed: string) => printed.trim().split(/\s*\n\s*/);
  assert.deepEqual(linesOf(printDefinition(lower(text).at(-1))), linesOf(expected));
}

describe('the IR of C', () => {
  it('is valid for every fixture', () => {
    for (const name of fs.readdirSync(FIXTURES).filter((name) => name.endsWith('.c'))) {
      for (const definition of lower(fs.readFileSync(path.join(FIXTURES, name), 'utf8')))
        assert.deepEqual(validate(definition), [], name);
    }
  });

  it('is invalid where a block or a variable does not exist', () => {
    const [definition] = lower('void f(int x) { x = 1; }');
    const [[entry]] = definition.bodies;
    assert.deepEqual(validate({ ...definition, bodies: [[entry]] }), ['block 1 does not exist']);
    assert.ok(validate({ ...definition, variables: definition.variables.slice(0, 1) }).includes('variable 1 does not exist'));
  });

  it('keeps which memory an access names', () => {
    check(
      'struct s { int a[4]; struct s *next; }; void f(struct s *p, int i) { p->next->a[i] = p[1].a[0]; }',
      `function f(p, i)
         // approximates
       b0:
         (*(*p).next).a[i] = (*(p + 1)).a[0]
         goto b1
       b1:
         exit`,
    );
  });

  it('keeps the condition of a branch, and which outside function is called', () => {
    check(
      'void f(int n) { if (n > 2) puts("many"); }',
      `function f(n)
       b0:
         if (n > 2) then b1 else b2
       b1:
         call outside puts(?)
         goto b2
       b2:
         goto b3
       b3:
         exit`,
    );
  });

  it('keeps an effect that reads no tracked variable', () => {
    check(
      'volatile int port; void f(void) { int x = port; }',
      `function f()
       b0:
         x = port
         goto b1
       b1:
         exit`,
    );
  });

  it('gives assembly as an opaque instruction', () => {
    const [definition] = lower('void f(int x) { asm("" : "+r"(x)); }');
    assert.match(printDefinition(definition), /opaque captures\(x\) names\(x\) \/\/ assembly/);
  });
});

describe('the escape analysis', () => {
  it('splits a variable into cells, or pins it with its reason', () => {
    const [definition] = lower('void f(void) { struct { int a, b; } s; int t, u[2], *p = &t, w; volatile int v; keep(&w); }');
    const { variables } = memoryOf(definition);
    const verdicts = definition.variables.flatMap(({ entity }, index) =>
      entity ? `${entity.name}: ${variables[index].pinned ?? variables[index].cells.map(({ path }) => entity.name + path)}` : [],
    );
    assert.deepEqual(verdicts, [
      's: s.a,s.b',
      't: t',
      'u: u',
      'p: p',
      'w: its address is passed to keep, which may keep it',
      'v: it is volatile or atomic',
    ]);
  });
});
