// A Prolog file is in no language of the workspace. It has hovers and syntax errors, and any other request answers null.

import type { LogicProgram } from '../graph/logic-program';
import type { Host } from '../languages/language';
import { prologReader } from '../languages/prolog/read';
import { lazily } from '../base/collections';
import type { OpenFile } from './open-file';

export const isProlog = (file: OpenFile): boolean => file.content.languageId === 'prolog';

/** Reads each version of an open file once. */
export class PrologFiles {
  private readonly reader = lazily(() => prologReader(this.host));
  private readonly programs = new WeakMap<OpenFile, { readonly version: number; readonly program: LogicProgram }>();

  constructor(private readonly host: Host) {}

  /** Of the text that the file has when the promise is kept. */
  async programOf(file: OpenFile): Promise<LogicProgram> {
    const read = await this.reader();
    const known = this.programs.get(file);
    if (known?.version === file.version) return known.program;
    file.checkLength();
    const program = read(file.content.getText());
    this.programs.set(file, { version: file.version, program });
    return program;
  }
}
