// Runs every program of examples/papers, and checks the results that its comments state. docs/papers.md explains those.

import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';

import { FALSE, Groundness, modelsOf, nameOfMethod, OutsideModel, Sharing } from '../server/src/analyses';
import { finish } from '../server/src/base/work';
import { automataFactsOf } from '../server/src/features/automata-facts';
import { factsOf } from '../server/src/features/facts';
import { isExact } from '../server/src/features/findings';
import { logicHoverAt } from '../server/src/features/prolog/hover';
import { prologReader } from '../server/src/languages/prolog/read';
import { analyse } from './support/analyse';
import { testHost } from './support/host';
import { brokenExpectations } from './support/markers';
import { METHODS } from './support/methods';

const FOLDER = path.resolve(__dirname, '../examples/papers');
const MARK = /^(?<code>.*?)(?:\/\/|%) (?<analysis>[a-z-]+)(?: of (?<predicate>\S+))?(?: by (?<by>\S+))?: (?<listed>.*)$/gm;

function marksIn(text: string) {
  return [...text.matchAll(MARK)].map(({ 0: line, index: start, groups: { code, analysis, predicate, by, listed } }) => {
    const methods = METHODS.filter((method) => [undefined, nameOfMethod(method)].includes(by));
    assert.ok(methods.length > 0, `there is no method ${by}`);
    return { line: line.trim(), start, code, analysis, predicate, methods, expected: listed.split(', ') };
  });
}

async function checkPfl(name: string, text: string) {
  const snapshot = await analyse(name, text);
  assert.ok(isExact(snapshot));
  // A hint at each read of a constant is beside the point of most examples.
  const broken = brokenExpectations(snapshot, name, text).filter((each) => !each.includes('unexpected copy-constant'));
  assert.deepEqual(broken, []);
  for (const { line, start, analysis, methods, expected } of marksIn(text)) {
    if (analysis === 'expect') continue;
    const listings = methods.map((method) => finish(factsOf(snapshot, name, analysis, method)));
    for (const points of [...listings, ...listingsByAutomata(snapshot, name, analysis)]) {
      const { facts } = points.find(({ span }) => span.start >= start);
      const found = expected
        .map((each) => each.replace(/^not /, ''))
        .map((fact) => (facts.includes(fact) ? fact : `not ${fact}`));
      assert.deepEqual(found, expected, line);
    }
  }
}

function listingsByAutomata(snapshot, name: string, analysis) {
  try {
    return [finish(automataFactsOf(snapshot, name, analysis))];
  } catch (error) {
    if (error instanceof OutsideModel) return [];
    throw error;
  }
}

const PROLOG_FACTS = {
  groundness(program, method, { predicate: key }) {
    const predicate = program.predicates.get(key);
    const success = finish(new Groundness(program, method).successOf(predicate));
    return success === FALSE ? ['never'] : modelsOf(success, predicate.arity, Infinity);
  },
  sharing(program, method, { predicate }) {
    const { pairs } = finish(new Sharing(program, method).successOf(program.predicates.get(predicate)));
    return pairs.filter(([first, second]) => first !== second).map(([first, second]) => `${first + 1}-${second + 1}`);
  },
  ground(program, method, { start, code, expected }) {
    const hoverOn = (variable) => finish(logicHoverAt(program, new Groundness(program, method), start + code.indexOf(variable)));
    return expected.filter((variable) => hoverOn(variable).markdown.includes('is ground here'));
  },
};

async function checkProlog(text: string) {
  const program = (await prologReader(testHost()))(text);
  assert.deepEqual(program.problems, []);
  for (const mark of marksIn(text)) {
    for (const method of mark.methods) {
      assert.deepEqual(
        PROLOG_FACTS[mark.analysis](program, method, mark),
        mark.expected,
        `${mark.line} (${nameOfMethod(method)})`,
      );
    }
  }
}

describe("the papers' examples", () => {
  const page = fs.readFileSync(path.resolve(__dirname, '../docs/papers.md'), 'utf8');
  for (const name of fs.readdirSync(FOLDER)) {
    it(name, async () => {
      const text = fs.readFileSync(path.join(FOLDER, name), 'utf8');
      assert.ok(marksIn(text).length > 0, 'it states no result');
      await (name.endsWith('.pfl') ? checkPfl(name, text) : checkProlog(text));
      assert.ok(page.includes(`examples/papers/${name}`), 'docs/papers.md does not list it');
    });
  }
});
