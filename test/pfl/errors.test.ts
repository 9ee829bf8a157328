import assert from 'node:assert/strict';

import fc from 'fast-check';

import { syntaxErrors } from '../../server/src/languages/pfl/syntax/errors';
import { tokensIn } from '../../server/src/languages/pfl/syntax/tokens';
import { MAX_NESTING } from '../../server/src/languages/pfl/syntax/tree';
import { loadParser } from '../../server/src/languages/tree-sitter';
import { testHost } from '../support/host';
import { editedPrograms } from './random-edits';
import { translate } from './translate';

/** The text has each error's span between « and ». */
function check(rule: string, marked: string, ...messages: string[]) {
  it(`${messages.join('; ') || 'accepts'}: ${JSON.stringify(marked)}`, async () => {
    const text = marked.replace(/[«»]/g, '');
    const { problems } = (await translate(text)).files[0];
    assert.deepEqual(
      problems.map((problem) => [problem.rule, problem.message]),
      messages.map((message) => [rule, message]),
    );
    const mark = (rest: string, { span: { start, end } }: (typeof problems)[number]) =>
      `${rest.slice(0, start)}«${rest.slice(start, end)}»${rest.slice(end)}`;
    assert.equal(problems.reduceRight(mark, text), marked);
  });
}

const inMain = (body: string) => `proc main() { var x; ${body} }`;

describe('PFL syntax errors', () => {
  const body = (marked: string, ...messages: string[]) => check('syntax', inMain(marked), ...messages);
  const call = 'a call must be a statement, or the whole right-hand side of an assignment';

  body('x := «1»\n write x;', "expected ';' after this assignment");
  body('x «=» 1;', "use ':=' to assign");
  body('var y «=» 1;', "use ':=' to assign");
  body('if (x «=» 1) { skip; } else { skip; }', "use '==' to compare");
  body('if (x «&&» x) { }', "use 'and' in place of '&&'");
  body('write «!»x;', "use 'not' in place of '!'");
  body('x := 1 + «;»', "expected an expression, but found ';'");
  body('x := (1 + 2«;»', "expected ')' after this expression, but found ';'");
  body('while «x» { skip; }', "expected '(' after 'while', but found 'x'");
  body('if (x) «write» x;', "expected '{' after the condition, but found the keyword 'write'");
  body('«else» { skip; }', "this 'else' follows no 'if'");
  body('var «while»;', "expected a variable's name, but found the keyword 'while'");
  body('write «f»(1);', call);
  body('x := f(1) «+» 1;', call);
  body('var y := f(1) «+» 1;', call);
  const parallel = "to run statements in parallel, put each in a block: '{ x := 1; } || { y := 2; }'";
  body('x := 1 «||» x := 2;', parallel);
  body('x := 1; «||» x := 2;', parallel);
  body('f() || x «:=» 2;', parallel);
  body('x := x «||» x;', "use 'or' in an expression; '||' runs calls or blocks in parallel");
  body('«int» z;', "use 'var' to declare a variable, with no type: 'var z;'");
  body('«int» z := 1;', "use 'var' to declare a variable, with no type: 'var z;'");
  body('«print» x;', "use 'write' in place of 'print'");
  body('«input» x;', "use 'read' in place of 'input'");
  body('«x»\n write x;', "expected ':=' or '(' after 'x'");
  body('x := «\u0000»;', 'expected an expression, but found the character U+0000');
  body('x «=» 1;\n write x;\n read «3»;', "use ':=' to assign", "expected a variable's name, but found '3'");
  body('// a lone CR ends this\r x «=» 1;', "use ':=' to assign");

  check(
    'syntax',
    'proc main() «{» g := 1; f();\nvar g;\nproc f() { g := 2; }',
    "this '{' is never closed: write '}' where its block ends",
  );
  check(
    'syntax',
    'proc main() {\n  while (*) «{»\n    if (*) {\n    }\n}\n',
    "this '{' is never closed: write '}' where its block ends",
  );
  check('syntax', '«int» g;\nproc main() { }', "use 'var' to declare a variable, with no type: 'var g;'");
  check('syntax', 'proc main() { }\n«void» f() { }', "use 'proc' to declare a procedure: 'proc f(…) { … }'");
  check('syntax', 'proc main() { } «}»', "this '}' closes nothing");
  check('syntax', 'proc main() { f(); }\n«prc» f() { }', "expected 'proc' or 'var' at the top level, but found 'prc'");
  check('syntax', 'var «g»\nvar h;\nproc main() { g := h; }', "expected ';' after this declaration");
  check('syntax', '«/*» proc main() { }', "this comment is never closed; expected '*/'");
  check('syntax', 'proc f(a «b») { }\nproc main() { f(1, 2); }', "expected ')' after the parameters, but found 'b'");
  check('syntax', '\uFEFF/* proc */ var größe, 変数_1, process; // proc {\nproc main() { write größe; }');

  it('are explained for exactly the texts that the grammar rejects', async () => {
    const parser = await loadParser(testHost(), 'pfl');
    const agree = fc.property(editedPrograms, (versions) => {
      for (const text of versions.filter((version) => tokensIn(version).length > 0)) {
        assert.equal(syntaxErrors(text, parser).length === 0, parser.parse(text) !== undefined, text);
      }
    });
    fc.assert(agree, { seed: 1, numRuns: 200 });
  });
});

describe('PFL name errors', () => {
  check('name', inMain('«y» := «z»;'), "'y' is not declared", "'z' is not declared");
  check('name', inMain('{ var y; } write «y»;'), "'y' is not declared");
  check('name', inMain('var y := «y»;'), "'y' is not declared");
  check('name', inMain('var «x»;'), "'x' is already declared in this scope");
  check('name', 'proc f(a, «a») { } proc main() { }', "'a' is already declared in this scope");
  check('name', 'var g, «g»; proc main() { }', "'g' is already declared at the top level");
  check('name', 'proc main() { } proc «main»() { }', "'main' is already declared at the top level");
  check('name', 'proc f(a) { } proc main() { «f»(); }', "'f' takes 1 argument, but is given 0");
  check('name', 'proc f() { } proc main() { write «f»; }', "'f' is a procedure, not a variable: to call it, write 'f(…)'");
  check('name', 'var g; proc main() { «g»(); }', "'g' is a variable, not a procedure: to assign it, write 'g := …;'");
  check('name', inMain('«x»(1);'), "'x' is a variable, not a procedure: to assign it, write 'x := …;'");
  check('name', 'var g := «f()»; proc f() { } proc main() { }', "a global cannot start with a call: assign 'g' in 'main'");
  check('name', `${inMain('var z := f(x), y := f(z);')} proc f(a) { }`);
  check('name', '«»', "the program has no procedure 'main'");
  check('name', 'proc main(«a») { }', "'main' cannot have parameters");
  check('name', inMain('spawn «main»();'), "'main' cannot be called or spawned");
  check('name', inMain('{ if (*) { «return;» } } || { }'), "'return' cannot stand inside a parallel block");
  check('name', `${inMain('{ var x := x, f; f := f(g); return; }')} proc f(g) { } var g;`);
});

describe("PFL's nesting limit", () => {
  const shapes: Record<string, (depth: number) => string> = {
    blocks: (depth) => `${'{'.repeat(depth)}${'}'.repeat(depth)}`,
    'parallel blocks': (depth) => `${'{} || {'.repeat(depth)}${'}'.repeat(depth)}`,
    loops: (depth) => `${'while (x) {'.repeat(depth)}${'}'.repeat(depth)}`,
    parentheses: (depth) => `write ${'('.repeat(depth)}x${')'.repeat(depth)};`,
    operators: (depth) => `write x${' + x'.repeat(depth)};`,
    negations: (depth) => `write ${'- '.repeat(depth)}x;`,
    'else if': (depth) => `${'if (x) { } else '.repeat(depth)}{ }`,
  };
  const rules = async (body: string) => (await translate(inMain(body))).files[0].problems.map(({ rule }) => rule);

  for (const [name, shape] of Object.entries(shapes)) {
    it(`holds for ${name}`, async () => {
      assert.deepEqual(await rules(shape(MAX_NESTING - 1)), []);
      assert.deepEqual(await rules(shape(20 * MAX_NESTING)), ['limit']);
      assert.equal((await rules(`${shape(20 * MAX_NESTING)} x = 1;`)).length, 1);
    });
  }
});
