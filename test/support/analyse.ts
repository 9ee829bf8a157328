import path from 'node:path';

import { fixAll } from '../../server/src/features/fix-all';
import { languageOfPath } from '../../server/src/languages';
import { finish } from '../../server/src/base/work';
import { refined, Session } from '../../server/src/workspace/session';
import { readSettings } from '../../server/src/workspace/settings';
import { testHost } from './host';

const SEPARATE = { wholeProgram: false };

/** A session for a file of this name, which can include the given files. */
export async function sessionFor(name, files = {}) {
  const language = languageOfPath(name);
  return new Session(language, (await language.load(testHost(files)))());
}

/** The file's path in the snapshot is `name`, as given. */
export async function analyse(name, text, files = {}, settings = {}) {
  const fast = finish((await sessionFor(name, files)).analyse([{ path: name, text }], SEPARATE));
  return finish(refined(fast, readSettings(settings, '/').settings));
}

export async function fixedText(name, text, { unsafe = false, files = {} } = {}) {
  const fixed = finish(
    fixAll(await sessionFor(name, files), [{ path: name, text }], {
      ...SEPARATE,
      unsafe,
      exactTier: readSettings({}, '/').settings,
    }),
  );
  if (fixed.refusal) throw new Error(`${path.basename(name)}: ${fixed.refusal}`);
  return fixed.sources[0].text;
}
