// A program that is split into files at random gives the findings of the whole, and its fix across files does no harm.
// `SPLITS_FIRST` and `SPLITS_COUNT` choose the seeds.
//
// The link ignores the order of statements, and the analysis of one file does not. So the whole may have more useless stores. What
// must be equal are the unread members and globals, and the statements that are reported for storing to those.

import assert from 'node:assert/strict';
import path from 'node:path';

import { folderWith } from '../cli/support';
import { assertUnharmed, behaviourOf, hasGcc } from '../support/gcc';
import { afterSteps, type Checked, checkIn, type Files } from '../support/project';
import { Random } from '../support/random';
import { generateProgram } from './splits/generator';
import { layOut } from './splits/split';

const FIRST = Number(process.env.SPLITS_FIRST ?? 1);
const COUNT = Number(process.env.SPLITS_COUNT ?? 6);
const WHOLE_PROGRAM = { wholeProgram: true };
const SANITIZERS = ['-no-pie', '-fsanitize=address,undefined', '-fno-sanitize-recover=all'];

const isUnread = ({ rule }: { rule: string }) => rule.startsWith('unread-');
const isStore = ({ rule }: { rule: string }) => rule.endsWith('-assignment');

/** Each unread member or global, with the numbers of the statements that store to it and whether each is reported. */
function unreadIn(folder: string, files: Files, { findings }: Checked): string[] {
  const stores = new Set(findings.filter(isStore).map(({ file, line }) => `${file}:${line}`));
  const describe = (file: string, line: number) =>
    `${/\d+$/.exec(files[file].split('\n')[line - 1])}${stores.has(`${file}:${line}`) ? '' : ' (not reported)'}`;
  return findings
    .filter(isUnread)
    .map(({ rule, severity, variable, related = [] }) => {
      const statements = related.map((store) => describe(path.relative(folder, store.path), store.line));
      return `${rule} ${severity} ${variable}: ${statements.sort().join(', ')}`;
    })
    .sort();
}

const placesOf = ({ findings }: Checked): string[] =>
  findings
    .filter((finding) => isStore(finding) || isUnread(finding))
    .map(({ file, line, column }) => `${file}:${line}:${column}`);

function run(files: Files, flags: readonly string[]): ReturnType<typeof behaviourOf> {
  const folder = folderWith(Object.fromEntries(Object.entries(files).map(([name, text]) => [`source/${name}`, text])));
  const behaviour = behaviourOf(path.join(folder, 'source'), [
    '-pipe',
    ...flags,
    ...Object.keys(files).filter((name) => name.endsWith('.c')),
  ]);
  return { ...behaviour, warnings: warningsByFunction(behaviour.messages) };
}

/** Most programs have an unused variable, so the kinds of warning alone would hide a new one. Unused and only set count as one. */
function warningsByFunction(messages: string): Set<string> {
  const warnings = new Set<string>();
  let place = '';
  for (const [, name, text, kind] of messages.matchAll(/In function \W(\w+)|warning: (.*)\[-W(.*)\]/g)) {
    if (name) place = name;
    else if (!kind.startsWith('unused-')) warnings.add(kind);
    else warnings.add(`${text.includes('defined but') ? 'file' : place}: ${/['‘](\w+)/.exec(text)?.[1]} is unused`);
  }
  return warnings;
}

describe('a program split into files', () => {
  for (let seed = FIRST; seed < FIRST + COUNT; seed++) {
    const { whole, split } = layOut(generateProgram(seed), seed);

    it(`gives the findings of the whole for seed ${seed}`, async () => {
      const [one, many] = [folderWith(whole), folderWith(split)];
      const [expected, actual] = [await checkIn(one, WHOLE_PROGRAM), await checkIn(many, WHOLE_PROGRAM)];
      assert.deepEqual(unreadIn(many, split, actual), unreadIn(one, whole, expected));
    });

    it(`loses no finding of its single files for seed ${seed}`, async () => {
      const folder = folderWith(split);
      const plain = placesOf(await checkIn(folder, {}, Object.keys(split)));
      const project = placesOf(await checkIn(folder));
      const program = placesOf(await checkIn(folder, WHOLE_PROGRAM));
      assert.deepEqual(
        [plain.filter((place) => !project.includes(place)), project.filter((place) => !program.includes(place))],
        [[], []],
      );
    });

    it(`is fixed in one run for seed ${seed}`, async () => {
      const { steps, failures } = await checkIn(folderWith(split), { ...WHOLE_PROGRAM, fix: true });
      const again = await checkIn(folderWith(afterSteps(split, steps)), { ...WHOLE_PROGRAM, fix: true });
      const offered = again.findings
        .filter((finding) => isUnread(finding) && finding.fix === 'safe')
        .map(({ message }) => message);
      assert.deepEqual([failures, again.steps.flatMap(Object.keys), offered], [[], [], []]);
    });

    it(`is unharmed by the fix, by a part of it, and by that of the whole for seed ${seed}`, async function () {
      if (!hasGcc && !process.env.CI) this.skip();
      const { steps } = await checkIn(folderWith(split), { ...WHOLE_PROGRAM, fix: true });
      const expected = run(split, SANITIZERS);
      for (const output of expected.output) assert.ok(output.startsWith('0 '), 'The generated program does not end cleanly.');
      assertUnharmed(expected, run(afterSteps(split, steps), SANITIZERS));
      const some = steps.slice(0, new Random(`kill ${seed}`).below(steps.length || 1));
      assert.deepEqual(run(afterSteps(split, some), []).output, expected.output);
      const alone = await checkIn(folderWith(whole), { fix: true }, ['whole.c']);
      assert.deepEqual(run(afterSteps(whole, alone.steps), []).output, expected.output);
    });
  }

  it('mostly has members that the fix removes', async () => {
    let changed = 0;
    for (let seed = 1; seed <= 6; seed++) {
      const { split } = layOut(generateProgram(seed), seed);
      const { steps } = await checkIn(folderWith(split), { ...WHOLE_PROGRAM, fix: true });
      changed += Number(steps.some((step) => 'types.h' in step));
    }
    assert.ok(changed > 3, `only ${changed}`);
  });
});
