// The flags that choose a strategy and vary it. Each leaves its setting alone unless it is given.

import { type Command, Option } from 'commander';

import { REACHABILITIES, STRATEGIES } from '../analyses';

export function withMethodOptions(command: Command): Command {
  const strategy = new Option('--strategy <name>', 'how calls and branches are kept apart').choices(STRATEGIES);
  return withVariationOptions(command.addOption(strategy));
}

export function withVariationOptions(command: Command): Command {
  return command
    .option('--disjunctive', "solve over the disjunctive completion of the analysis's domain")
    .option('--no-disjunctive', 'solve over the domain itself, which is the default')
    .option('--subsumption', 'drop a state that a more general one covers, which is the default')
    .option('--no-subsumption', 'keep all states of a relational strategy')
    .addOption(new Option('--reachability <name>', 'how the constants at a point are found').choices(REACHABILITIES));
}
