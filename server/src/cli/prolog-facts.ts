// faint facts, for Prolog

import { Groundness, type Method, modelsOf, Sharing } from '../analyses';
import { guaranteesOf, NEVER_SUCCEEDS } from '../features/prolog/guarantees';
import type { LogicProgram } from '../graph/logic-program';
import { finish } from '../base/work';
import { conclude, forEachPrologFile, type PrologFlags } from './prolog-inputs';
import { type ExitStatus, textOfJson, textOfLines } from './terminal';

export interface PrologOptions extends PrologFlags {
  readonly analysis: string;
  /** A predicate's name, with or without its arity. */
  readonly procedure?: string;
  readonly format: 'text' | 'json';
}

interface PredicateFacts {
  readonly name: string;
  /** Null where there are too many patterns to list. */
  readonly success?: readonly string[] | null;
  /** Arguments count from 1. Null where the predicate never succeeds. */
  readonly sharing?: readonly (readonly number[])[] | null;
  readonly nonlinear?: readonly number[];
  readonly summary: string;
}

const MOST_PATTERNS = 4096;

export async function prologFacts(paths: readonly string[], options: PrologOptions): Promise<ExitStatus> {
  const { analysis, format, procedure } = options;
  const outcome = await forEachPrologFile(paths, options, ({ path, program, settings }) => {
    const all = (analysis === 'sharing' ? sharingOf : groundnessOf)(program, settings);
    return { path, predicates: all.filter(({ name }) => [undefined, name, name.replace(/\/\d+$/, '')].includes(procedure)) };
  });
  const [files, failures] = [outcome.reports, [...outcome.failures]];
  if (procedure !== undefined && files.length > 0 && files.every(({ predicates }) => predicates.length === 0))
    failures.push({ path: paths.join(', '), message: `has no predicate '${procedure}'` });
  const listing = files.flatMap((file) => [file.path, ...file.predicates.map(({ name, summary }) => `  ${name}: ${summary}`)]);
  process.stdout.write(format === 'json' ? textOfJson({ analysis, files }) : textOfLines(listing));
  return conclude(outcome.problems, failures);
}

function groundnessOf(program: LogicProgram, method: Method): PredicateFacts[] {
  const groundness = new Groundness(program, method);
  return [...program.predicates.values()].map((predicate) => {
    const formula = finish(groundness.successOf(predicate));
    return {
      name: predicate.key,
      success: modelsOf(formula, predicate.arity, MOST_PATTERNS) ?? null,
      summary: guaranteesOf(predicate, formula, groundness.formulas).join('; '),
    };
  });
}

function sharingOf(program: LogicProgram, method: Method): PredicateFacts[] {
  const analysis = new Sharing(program, method);
  return [...program.predicates.values()].map((predicate) => {
    const state = finish(analysis.successOf(predicate));
    if (!state) return { name: predicate.key, sharing: null, nonlinear: [], summary: NEVER_SUCCEEDS };
    const pairs = state.pairs.map(([first, second]) => [first + 1, second + 1]);
    const sharing = pairs.filter(([first, second]) => first !== second);
    const nonlinear = pairs.filter(([first, second]) => first === second).map(([argument]) => argument);
    const shared =
      sharing.length > 0 ? `may share: ${sharing.map((pair) => pair.join(' and ')).join(', ')}` : 'no arguments share';
    const repeated = nonlinear.length > 0 ? `; may repeat a variable: ${nonlinear.join(', ')}` : '';
    return { name: predicate.key, sharing, nonlinear, summary: shared + repeated };
  });
}
