// Lays the parts of a program out as one file, and as several.

import type { Files } from '../../support/project';
import { Random } from '../../support/random';
import type { Part } from './generator';

const LIBRARY = '#include <stdio.h>\n#include <stdlib.h>\n#include <string.h>';

const textOf = (lines: readonly string[]): string => `${lines.filter(Boolean).join('\n\n')}\n`;

/** What only one file of the split uses may be static, and is then static in the whole too. */
export function layOut(parts: readonly Part[], seed: number): { whole: Files; split: Files } {
  const random = new Random(`split ${seed}`);
  const count = 2 + random.below(3);
  const homes = new Map(parts.flatMap((part) => (part.definition ? [[part, random.below(count)] as const] : [])));
  const usersOf = ({ names }: Part) =>
    [...homes.keys()].filter(({ definition = '' }) => names.some((name) => new RegExp(`\\b${name}\\b`).test(definition)));
  const isAlone = (part: Part) => part.declaration && usersOf(part).every((user) => homes.get(user) === homes.get(part));
  const statics = new Set([...homes.keys()].filter((part) => isAlone(part) && random.below(3) > 0));
  const definitionOf = (part: Part) => `${statics.has(part) ? 'static ' : ''}${part.definition}`;
  const structs = parts.filter(({ kind }) => kind === 'struct').map(({ declaration }) => declaration);
  const exported = [...homes.keys()].filter((part) => !statics.has(part));
  // The others are declared by each file that uses them.
  const inHeader = exported.filter(() => random.below(4) > 0);

  const split: Files = {
    'types.h': textOf(['#pragma once', LIBRARY, ...structs]),
    'shared.h': textOf(['#include "types.h"', ...inHeader.map(({ declaration }) => declaration)]),
  };
  for (let file = 0; file < count; file++) {
    const isHere = (part: Part) => homes.get(part) === file;
    const imported = exported.filter((part) => !inHeader.includes(part) && !isHere(part) && usersOf(part).some(isHere));
    split[`part${file}.c`] = textOf([
      '#include "shared.h"',
      ...imported.map(({ declaration }) => declaration),
      ...parts.filter(isHere).map(definitionOf),
    ]);
  }
  return { whole: { 'whole.c': textOf([LIBRARY, ...structs, ...[...homes.keys()].map(definitionOf)]) }, split };
}
