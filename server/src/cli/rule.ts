// faint rule

import fs from 'node:fs';

import { Argument, type Command } from 'commander';

import { RULES } from '../features/rules';
import { pageOfRule } from '../host/rule-pages';

export function defineRule(command: Command): void {
  command
    .description('print the page on a rule: what it reports, why, and how safe its fix is')
    .addArgument(new Argument('<name>', 'the rule').choices(Object.keys(RULES)))
    .action((name: string) => void process.stdout.write(fs.readFileSync(pageOfRule(name))));
}
