// The analyses against the oracle, on random programs. SEED and RUNS in the environment choose others, and more.

import assert from 'node:assert/strict';

import fc from 'fast-check';

import { factsOf } from '../../server/src/features/facts';
import { findingsOf } from '../../server/src/features/findings';
import { has } from '../../server/src/solver/bit-set';
import { finish } from '../../server/src/base/work';
import { type Analysis, ON_SOME_RUN, Oracle } from '../oracle/oracle';
import { FAMILIES } from '../oracle/programs';
import { translate } from '../pfl/translate';
import { analyse, fixedText } from '../support/analyse';

const SETTINGS = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 30) };

const KILL_GEN = ['live', 'reaching', 'available', 'very-busy', 'simple-constants', 'unassigned'] as const;

describe('on random PFL programs', () => {
  for (const [family, { programs, hasThreads }] of Object.entries(FAMILIES)) {
    it(`${family}: facts and findings are exact, and fixing keeps what is needed`, () => {
      const agrees = fc.asyncProperty(programs, async (text) => {
        const subject = await examine(text);
        for (const analysis of KILL_GEN) checkFacts(subject, analysis, true);
        checkLiveTargets(subject);
        checkFacts(subject, 'uninitialized', true);
        checkFacts(subject, 'truly-live', !hasThreads);
        checkFacts(subject, 'copy-constants', true);
        checkFindings(subject);
        await checkFix(subject);
      });
      return fc.assert(agrees, SETTINGS);
    });
  }
});

type Subject = Awaited<ReturnType<typeof examine>>;

async function examine(text: string) {
  const snapshot = await analyse('a.pfl', text);
  const [{ source, problems }] = snapshot.translation.files;
  assert.deepEqual(problems, []);
  return { text, snapshot, path: source.path, oracle: new Oracle(snapshot.translation) };
}

/** An oracle that saw only some runs still refutes an answer that leaves one of them out. */
function checkFacts({ text, snapshot, path, oracle }: Subject, analysis: Analysis, exact: boolean) {
  const points = finish(factsOf(snapshot, path, analysis));
  const expected = oracle.facts(analysis);
  assert.deepEqual(
    points.map(({ span }) => span),
    expected.map(({ span }) => span),
  );

  for (const [index, right] of expected.entries()) {
    const { reachable, facts } = points[index];
    const message = `${analysis} on line ${lineOf(text, right.span.start)} is [${facts}], and for the oracle [${right.facts}]`;
    if (oracle.complete || right.reachable) assert.equal(reachable, right.reachable, message);
    if (!right.reachable) continue;
    const [fewer, more] = ON_SOME_RUN.some((name) => name === analysis) ? [right.facts, facts] : [facts, right.facts];
    assert.ok(
      fewer.every((fact) => more.includes(fact)),
      message,
    );
    if (exact && oracle.complete) assert.deepEqual([...facts].sort(), right.facts, message);
  }
}

function checkLiveTargets({ snapshot: { solution } }: Subject) {
  const live = finish(solution.live());
  for (const [routine, { stores }] of solution.graphs.entries()) {
    for (const { variable, edge } of stores) {
      const answerOf = (facts) => [facts.holds(variable, edge.to), has(facts.interferenceAt(edge.from), variable)];
      assert.deepEqual(answerOf(solution.liveTargets[routine]), answerOf(live[routine]));
    }
  }
}

function checkFindings({ text, snapshot, path, oracle }: Subject) {
  const findings = findingsOf(snapshot, path).filter(({ rule }) => rule.endsWith('-assignment'));
  const sites = oracle.sites().filter(({ reported }) => reported);
  assert.ok(findings.every((finding) => sites.some(({ span }) => span.start === finding.span.start)));

  for (const { span, verdict } of sites) {
    const reported = findings.find((finding) => finding.span.start === span.start)?.rule.replace('-assignment', '') ?? 'nothing';
    // Runs that the oracle did not see may reach an assignment, read its value, or need it.
    if (!oracle.complete && (verdict === 'unreachable' || verdict === 'dead')) continue;
    const expected = verdict === 'dead' || verdict === 'faint' ? verdict : 'nothing';
    const mayBeMissed = verdict === 'faint' && !oracle.complete;
    const message = `line ${lineOf(text, span.start)} is ${verdict}, and reported as ${reported}`;
    assert.ok(reported === expected || (mayBeMissed && reported === 'nothing'), message);
  }
}

async function checkFix({ text, oracle: before }: Subject) {
  const fixed = await fixedText('a.pfl', text);
  const translation = await translate(fixed);
  assert.deepEqual(translation.files[0].problems, [], fixed);
  if (!before.complete) return;
  const after = new Oracle(translation);
  if (!after.complete) return;

  const withVerdict = (oracle: Oracle, source: string, wanted: string) =>
    oracle
      .sites()
      .filter(({ verdict }) => verdict === wanted)
      .map((site) => ({ ...site, span: source.slice(site.span.start, site.span.end) }));
  assert.deepEqual(withVerdict(after, fixed, 'needed'), withVerdict(before, text, 'needed'), fixed);
  assert.deepEqual(
    withVerdict(after, fixed, 'dead').filter(({ reported }) => reported),
    [],
    fixed,
  );
}

const lineOf = (text: string, offset: number) => text.slice(0, offset).split('\n').length;
