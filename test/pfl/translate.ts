import type { FrontEnd, Translation } from '../../server/src/languages/language';
import { pfl } from '../../server/src/languages/pfl/front-end';
import { finish } from '../../server/src/base/work';
import { testHost } from '../support/host';

let loaded: Promise<() => FrontEnd> | undefined;

export async function newFrontEnd(): Promise<FrontEnd> {
  return (await (loaded ??= pfl.load(testHost())))();
}

/** One front end, to be given one version of a text after another. */
export async function translator(): Promise<(text: string) => Translation> {
  const frontEnd = await newFrontEnd();
  return (text) => finish(frontEnd.translate([{ path: '/a.pfl', text }], { wholeProgram: false }));
}

export async function translate(text: string): Promise<Translation> {
  return (await translator())(text);
}
