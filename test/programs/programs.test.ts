import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';

import { faint, folderWith } from '../cli/support';
import { assertUnharmed, behaviourOf, hasGcc } from '../support/gcc';

const USELESS = ['dead-assignment', 'faint-assignment', 'defensive-assignment'];

const wordsAfter = (label: string, text: string) =>
  [...text.matchAll(new RegExp(`// ${label}:(.*)`, 'g'))].map(([, rest]) => rest.match(/\S+/g) ?? []);

function layOut(source: string) {
  const root = path.join(folderWith({ 'project/.git/HEAD': '' }), 'project');
  fs.cpSync(source, source.endsWith('.c') ? path.join(root, path.basename(source)) : root, { recursive: true });
  const [outside, database] = ['outside', 'compile_commands.json'].map((name) => path.join(root, name));
  if (fs.existsSync(outside)) fs.renameSync(outside, path.join(root, '../outside'));
  if (fs.existsSync(database)) fs.writeFileSync(database, fs.readFileSync(database, 'utf8').replaceAll('@ROOT@', root));
  return root;
}

function holds(mark: string, findings: { rule: string; severity: string; suspect?: string }[], isGone: boolean) {
  const useless = findings.filter(({ rule }) => USELESS.includes(rule));
  const [isUseless, isSuspect] = [useless.length > 0, useless.some(({ suspect }) => suspect)];
  const known = {
    faint: isUseless,
    needed: !isUseless,
    suspect: isSuspect && !isGone,
    leftover: isUseless && !isSuspect,
    hint: findings.length > 0 && findings.every(({ severity }) => severity === 'hint'),
    goes: isGone,
    stays: !isGone,
    optional: true,
  };
  const names = findings.flatMap(({ rule, suspect }) => [rule, suspect]);
  return known[mark] ?? names.includes(mark.replace('!', '')) !== mark.startsWith('!');
}

function check(source: string) {
  const root = layOut(source);
  const read = (name: string) => fs.readFileSync(path.join(root, name), 'latin1');
  const names = fs.readdirSync(root, { recursive: true, encoding: 'utf8' }).filter((name) => /\.[ch]$/.test(name));
  const texts = names.map(read);
  const builds = wordsAfter('build', texts.join('\n'));
  const isSource = (word: string) => word.endsWith('.c');
  const behave = () =>
    (builds.length > 0 ? builds : [[]]).map((build) =>
      behaviourOf(root, [...(build.some(isSource) ? [] : names.filter(isSource)), ...build]),
    );
  const command = ['check', ...wordsAfter('check', texts.join('\n')).flat()];

  const before = behave();
  const { files } = JSON.parse(faint(root, ...command, '--format', 'json').stdout);
  assert.equal(faint(root, ...command, '--fix').stderr, '');
  names.forEach((name, file) => {
    const findings = files.find((each) => each.path === name)?.findings ?? [];
    const codeOf = (line: string) => line.split('//')[0].trim();
    texts[file].split('\n').forEach((line, index) => {
      const copiesIn = (text: string) => text.split('\n').filter((other) => codeOf(other) === codeOf(line)).length;
      const here = findings.filter((finding) => finding.line === index + 1);
      for (const mark of wordsAfter('expect', line).flat())
        assert.ok(holds(mark, here, copiesIn(read(name)) < copiesIn(texts[file])), `${name}:${index + 1}: expected ${mark}`);
    });
  });
  const golden = source.replace(/\.c$/, '.fixed');
  if (golden !== source && fs.existsSync(golden))
    assert.equal(read(names[0]).replace(/ \/\/ expect:.*/g, ''), fs.readFileSync(golden, 'latin1'));
  if (names.some((name, file) => read(name) !== texts[file]))
    behave().forEach((after, index) => assertUnharmed(before[index], after));
}

for (const group of fs.readdirSync(__dirname, { withFileTypes: true }).filter((entry) => entry.isDirectory())) {
  (hasGcc ? describe : describe.skip)(`programs in ${group.name}/`, () => {
    for (const name of fs.readdirSync(path.join(__dirname, group.name)).filter((each) => !each.endsWith('.fixed')))
      it(name, () => check(path.join(__dirname, group.name, name)));
  });
}
