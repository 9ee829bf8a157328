import { factsOf } from '../../server/src/features/facts';
import { findingsOf } from '../../server/src/features/findings';
import { Lines } from '../../server/src/features/text';
import { finish } from '../../server/src/solver/work';

const USELESS = ['dead-assignment', 'faint-assignment', 'defensive-assignment'];

/** The `// expect:` comments of a fixture that do not hold. `test/fixtures/README.md` says what they mean. */
export function brokenExpectations(snapshot, path, text) {
  const lines = new Lines(text);
  const lineOf = (offset) => lines.positionAt(offset).line;
  const findings = findingsOf(snapshot, path);
  const constants = finish(factsOf(snapshot, path, 'copy-constants'));

  function holds(expected, line) {
    const rules = findings.filter(({ span }) => lineOf(span.start) === line).map(({ rule }) => rule);
    const [, variable, relation, value] = /^([\w.]+)(!?=)(\S+)$/.exec(expected) ?? [];
    if (variable) {
      const facts = constants.find(({ span }) => lineOf(span.start) === line)?.facts ?? [];
      const found = facts.find((fact) => fact.startsWith(`${variable}=`)) ?? `${variable}=?`;
      return (found === `${variable}=${value}`) === (relation === '=');
    }
    const isUseless = rules.some((rule) => USELESS.includes(rule));
    const covers = ({ rule, span }) => rule === 'unreachable-code' && lineOf(span.start) <= line && line <= lineOf(span.end);
    const verdicts = {
      faint: isUseless,
      needed: !isUseless,
      optional: true,
      defensive: rules.includes('defensive-assignment'),
      unreachable: findings.some(covers),
    };
    return verdicts[expected] ?? rules.includes(expected);
  }

  return text.split('\n').flatMap((source, index) => {
    const expected = /\/\/ expect: (.*)/.exec(source)?.[1].trim();
    return expected && !holds(expected, index + 1) ? [`line ${index + 1}: expected ${expected}`] : [];
  });
}
