import { factsOf } from '../../server/src/features/facts';
import { findingsOf } from '../../server/src/features/findings';
import { Lines } from '../../server/src/features/text';
import { finish } from '../../server/src/base/work';

const USELESS = ['dead-assignment', 'faint-assignment', 'defensive-assignment'];

/** The rules that a mark stands for, unless it is a rule's name. */
const RULES_OF_MARK = {
  faint: USELESS,
  assumed: USELESS,
  optional: USELESS,
  defensive: ['defensive-assignment'],
  unreachable: ['unreachable-code'],
};

/** The `// expect:` marks that do not hold, and the findings that no mark expects. See `test/fixtures/README.md`. */
export function brokenExpectations(snapshot, path, text) {
  const lines = new Lines(text);
  const lineOf = (offset) => lines.positionAt(offset).line;
  const findings = findingsOf(snapshot, path);
  const constants = finish(factsOf(snapshot, path, 'copy-constants'));
  const marks = text.split('\n').flatMap((source, index) => {
    const listed = /\/\/ expect: (.*)/.exec(source)?.[1].split(',') ?? [];
    return listed.map((mark) => ({ mark: mark.trim(), line: index + 1 }));
  });

  /** A mark expects one finding at most, so a second one on its line is surplus. */
  function findingFor({ mark, line }) {
    const [kind, name] = mark.split(' ');
    return findings.find(({ rule, span, variable, assumes }) => {
      if (kind !== 'optional' && (kind === 'assumed') !== (assumes !== undefined)) return false;
      const lastLine = lineOf(rule === 'unreachable-code' ? span.end : span.start);
      const isOnLine = lineOf(span.start) <= line && line <= lastLine;
      return isOnLine && (RULES_OF_MARK[kind] ?? [kind]).includes(rule) && (name === undefined || name === variable);
    });
  }

  function holds({ mark, line }) {
    const [, variable, relation, value] = /^([\w.]+)(!?=)(\S+)$/.exec(mark) ?? [];
    if (variable) {
      const facts = constants.find(({ span }) => lineOf(span.start) === line)?.facts ?? [];
      const found = facts.find((fact) => fact.startsWith(`${variable}=`)) ?? `${variable}=?`;
      return (found === `${variable}=${value}`) === (relation === '=');
    }
    if (mark === 'needed') return findingFor({ mark: 'faint', line }) === undefined;
    return mark === 'optional' || findingFor({ mark, line }) !== undefined;
  }

  const expected = new Set(marks.map(findingFor));
  const surplus = findings.filter((finding) => !expected.has(finding));
  return [
    ...marks.filter((mark) => !holds(mark)).map(({ mark, line }) => `line ${line}: expected ${mark}`),
    ...surplus.map(({ rule, span, variable = '' }) => `line ${lineOf(span.start)}: unexpected ${rule} ${variable}`.trim()),
  ];
}
