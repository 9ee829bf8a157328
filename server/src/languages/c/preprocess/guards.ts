// Tells an include guard from an `#ifndef` that gives a default. A build may define the macro of a default, but not of a guard.

import { parse } from 'node:path';

import { Lexer, startsDirective } from './lexer';
import { spell } from './raw-token';

export interface Guard {
  readonly name: string;
  /** Where the text after its `#ifndef` starts. */
  readonly bodyStart: number;
}

const TESTS_FOR_GUARD = /^(?:ifndef |if ?! ?defined[ (]+)([\w$]+)[ )]*$/;
const TESTS_FOR_CXX = /^(?:ifdef |if defined[ (]+)__cplusplus[ )]*$/;
const WORD_OF_SETTINGS = /^(?:HAVE|HAS|USE|NO|ENABLE|DISABLE|WITH)_/;
const WORD_OF_GUARDS = /(?:^|_)(?:h|hh|hpp|inc|included?|header|guard)(?:_|$)/i;

/** A guard is an `#ifndef` round all the file's C, with no other branch, whose macro the file defines first thing. */
export function findGuard(path: string, text: string): Guard | undefined {
  const lexer = new Lexer(text);
  const name = guardTestedBy(nextOutsideCxx(lexer) ?? '', path);
  const bodyStart = lexer.position;
  if (name === undefined) return undefined;
  if (![`define ${name}`, `define ${name} 1`, `define ${name} ${name}`].includes(nextDirective(lexer) ?? '')) return undefined;
  const afterDefinition = lexer.position;
  lexer.skipBranch();
  // With nothing after it, the definition is a default.
  if (lexer.position === afterDefinition || !nextDirective(lexer)?.startsWith('endif')) return undefined;
  return nextOutsideCxx(lexer) === undefined ? { name, bodyStart } : undefined;
}

/** The macro that a directive, without its `#`, tests as a guard does. Other text may stand before it. */
export function guardTestedBy(directive: string, path: string): string | undefined {
  const name = TESTS_FOR_GUARD.exec(directive)?.[1];
  return name !== undefined && isNamedAsGuard(name, path) ? name : undefined;
}

/** It speaks of this file or of a header, and not of a choice that a build makes. */
function isNamedAsGuard(name: string, path: string): boolean {
  const [macro, file] = [name, parse(path).name].map((each) => each.toLowerCase().replace(/[^a-z\d]/g, ''));
  if (macro === file || macro === `${file}h`) return true;
  const isAlike = Math.min(macro.length, file.length) > 2 && (macro.includes(file) || file.includes(macro));
  return !WORD_OF_SETTINGS.test(name) && (isAlike || WORD_OF_GUARDS.test(name));
}

/** Without its `#`. It is empty where code comes next, and undefined at the end. */
function nextDirective(lexer: Lexer): string | undefined {
  const token = lexer.next();
  if (token.kind === 'end') return undefined;
  return startsDirective(token) ? spell(lexer.restOfLine()) : '';
}

/** It passes over the groups for C++ alone, such as those of `extern "C"`, and over `#pragma once`, which says the same as a guard. */
function nextOutsideCxx(lexer: Lexer): string | undefined {
  for (;;) {
    const directive = nextDirective(lexer);
    if (directive === 'pragma once') continue;
    if (!TESTS_FOR_CXX.test(directive ?? '')) return directive;
    lexer.skipBranch();
    if (!nextDirective(lexer)?.startsWith('endif')) return '';
  }
}
