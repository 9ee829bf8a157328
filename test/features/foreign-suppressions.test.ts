import assert from 'node:assert/strict';

import { findingsOf } from '../../server/src/features/findings';
import { Lines } from '../../server/src/features/text';
import { analyse, fixedText } from '../support/analyse';

const C = '/a.c';
const DEAD = 'clang-analyzer-deadcode.DeadStores';
const inC = (lines) => `int get(void);\nint f(int p) {\n  int x, y;\n${lines.join('\n')}\n  return p;\n}\n`;

/** Just the lines that end in `// !` have findings, with every line end. */
async function check(...lines) {
  const marked = inC(lines)
    .split('\n')
    .flatMap((line, index) => (line.endsWith('// !') ? index + 1 : []));
  for (const end of ['\n', '\r\n']) {
    const text = inC(lines).replaceAll('\n', end);
    const found = findingsOf(await analyse(C, text), C).map(({ span }) => new Lines(text).positionAt(span.start).line);
    assert.deepEqual(found, marked, text);
  }
}

describe('a comment for clang-tidy', () => {
  it('hides a store where it names a check for dead stores, or none', async () => {
    const lists = ['', ': why', '(*)', `(${DEAD})`, `(misc-x, ${DEAD}) why`, '(clang-analyzer-*)', ' (misc-x)'];
    for (const list of lists) {
      await check(`x = p; // see above, NOLINT${list}`, 'x = p; // !');
      await check(`/* NOLINTNEXTLINE${list} */`, 'x = p;', 'x = p; // !');
    }
  });

  it('hides nothing where it names other checks', async () => {
    for (const tail of [
      '()',
      '(readability-*)',
      `(-${DEAD})`,
      '(clang-analyzer-deadcode)',
      'ING',
      '(clang-diagnostic-uninitialized)',
    ])
      await check(`x = p; /* NOLINT${tail} */ // !`);
    await check('x = sizeof "NOLINT"; // !');
  });

  it('reaches no further than it does there', async () => {
    await check('// NOLINT', 'x = p; // !');
    await check('// NOLINTNEXTLINE', '', 'x = p; // !');
    await check('x = p; /* NOLINTNEXTLINE */ // !', 'y = p;');
  });

  it('hides a block that is closed', async () => {
    const [begin, end] = [`// NOLINTBEGIN(${DEAD})`, `// NOLINTEND(${DEAD})`];
    const inner = ['// NOLINTBEGIN(misc-x)', 'x = p; // NOLINT', '// NOLINTEND(misc-x)'];
    await check('x = p; // !', begin, 'x = p;', ...inner, 'x = p;', end, 'x = p; // !', 'x = p; // NOLINT');
    await check(begin, 'x = p; // !', '// NOLINTEND');
  });

  it('hides the stores to a variable where it says of the declaration that it is only set', async () => {
    await check('int z; // NOLINT(clang-diagnostic-unused-but-set-variable)', 'z = p;', 'x = p; // !', 'z += 2;', '++z;');
    await check('int z; // NOLINT', 'z = p; // !');
  });

  it('hides other rules by their own checks', async () => {
    await check('if (x) p++; // NOLINT(clang-analyzer-core.uninitialized.*)', `if (y) p++; /* NOLINT(${DEAD}) */ // !`);
  });
});

describe('a comment for Cppcheck', () => {
  it('hides a store beside it, or on the next line with code', async () => {
    const tails = [
      ' unreadVariable',
      ' unreadVariable ; why',
      '[zerodiv,unreadVariable] why',
      ' [a, unreadVariable]',
      ' unread*',
    ];
    for (const tail of [...tails, ' unreadVariable symbolName=x', ' unreadVariable // why']) {
      await check(`x = p; /* cppcheck-suppress${tail}*/`, 'x = p; // !');
      await check(`// cppcheck-suppress${tail}`, '', '// More words.', 'x = p;', 'x = p; // !');
    }
    await check('{ // cppcheck-suppress unreadVariable', 'x = p;', '}');
  });

  it('hides nothing where it names another check or symbol', async () => {
    for (const tail of ['', ' zerodiv', ' zerodiv ; unreadVariable', ' unreadVariable symbolName=y'])
      await check(`// cppcheck-suppress${tail}`, 'x = p; // !');
  });

  it('hides the store that its line overwrites', async () => {
    await check('x = 7; // !', 'x = p;', 'y = p; // !', '// cppcheck-suppress redundantAssignment', 'x = get();', 'p += x;');
    await check('int z = get();', 'z = p; // cppcheck-suppress redundantInitialization', 'p += z;');
  });

  it('hides a block, a file, or the uses of a macro', async () => {
    await check(
      '// cppcheck-suppress-begin [a, unreadVariable]',
      'x = p;',
      '// cppcheck-suppress-end unreadVariable',
      'x = p; // !',
    );
    await check('// cppcheck-suppress-file unreadVariable', 'x = p;', 'y = p;');
    await check('// cppcheck-suppress-macro unreadVariable', '#define NEXT get()', 'x = NEXT;', 'y = p; // !');
  });
});

describe('a comment for another tool', () => {
  it('keeps what feeds its assignment', () => check('y = p;', 'x = y; // NOLINT'));

  it('is never reported as unused', () => check('p++; // NOLINT', 'p++; // cppcheck-suppress unreadVariable'));

  it('goes with its line in a fix, unless it is about more', async () => {
    const fixed = async (...lines) =>
      (await fixedText(C, inC([...lines, 'p++;'])))
        .split('\n')
        .slice(2, -4)
        .filter((line) => line !== '  int y;');
    assert.deepEqual(await fixed('// NOLINTNEXTLINE(misc-x)', '// cppcheck-suppress zerodiv', 'x = p;'), []);
    assert.deepEqual(await fixed('x = p; // NOLINT(misc-x)', 'y = p; /* faint-ignore copy-constant */'), []);
    assert.deepEqual(await fixed('// NOLINTNEXTLINE(misc-x)', 'x = p; p--;'), ['// NOLINTNEXTLINE(misc-x)', 'p--;']);
    assert.deepEqual(await fixed('// NOLINTNEXTLINE(misc-x)', 'x = get();'), ['// NOLINTNEXTLINE(misc-x)', 'get();']);
    assert.deepEqual(await fixed('// NOLINTNEXTLINE(misc-x)', 'x = p;', 'y = p; p--;'), ['p--;']);
    for (const comment of ['// cppcheck-suppress-file zerodiv', '// cppcheck-suppress-end zerodiv', '// NOLINTBEGIN(misc-x)']) {
      assert.deepEqual(await fixed(comment, 'x = p;'), [comment]);
      assert.deepEqual(await fixed(`x = p; ${comment}`), [comment]);
    }
    assert.deepEqual(await fixed('x = p; // NOLINTNEXTLINE(misc-x)'), ['// NOLINTNEXTLINE(misc-x)']);
  });

  it('stays with its line in a fix', async () => {
    for (const comment of ['// NOLINTNEXTLINE(misc-x)', '// cppcheck-suppress zerodiv', '// NOLINTNEXTLINE']) {
      const fixed = await fixedText(C, inC(['  x = p;', `  ${comment}`, '  p /= get();', '  y = p;']));
      assert.ok(fixed.includes(`{\n  ${comment}\n  p /= get();\n  return p;`), fixed);
    }
    const block = await fixedText(
      C,
      inC(['  // NOLINTBEGIN(misc-x)', '  x = p;', '  p++;', '  y = p;', '  // NOLINTEND(misc-x)']),
    );
    assert.match(block, /\{\n {2}\/\/ NOLINTBEGIN\(misc-x\)\n {2}p\+\+;\n {2}\/\/ NOLINTEND\(misc-x\)\n/);
  });
});
