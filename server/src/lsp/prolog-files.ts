// A Prolog file is in no language of the workspace. It has hovers and syntax errors, and any other request answers null.

import { memoize } from '../base/memo';
import type { LogicProgram } from '../graph/logic-program';
import type { Host } from '../languages/language';
import { prologReader } from '../languages/prolog/read';
import type { OpenFile } from './open-file';

export const isProlog = (file: OpenFile): boolean => file.content.languageId === 'prolog';

/** Reads each version of an open file once. */
export class PrologFiles {
  private readonly reader = memoize(() => prologReader(this.host));
  private readonly read = memoize(
    (file: OpenFile, read: (text: string) => LogicProgram) => {
      file.checkLength();
      return read(file.content.getText());
    },
    { dependsOn: (file, read) => [read, file.version] },
  );

  constructor(private readonly host: Host) {}

  /** The program for the text that the file has when the promise resolves. */
  async programOf(file: OpenFile): Promise<LogicProgram> {
    return this.read(file, await this.reader());
  }
}
