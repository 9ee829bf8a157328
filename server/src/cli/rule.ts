// faint rule

import fs from 'node:fs';

import { Argument, type Command } from 'commander';

import { pathOfPage } from '../host/rule-pages';
import { RULE_NAMES, type RuleName, ruleNamed } from '../rules';

export function defineRuleCommand(command: Command): void {
  command
    .description('print the page on a rule: what it reports, why, and how safe its fix is')
    .addArgument(new Argument('<name>', 'the rule').choices(RULE_NAMES))
    .action((name: RuleName) => void process.stdout.write(fs.readFileSync(pathOfPage(ruleNamed(name)))));
}
