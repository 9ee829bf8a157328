// The answer to `faint/obstacles`. The extension imports these types too.

import type { Range } from 'vscode-languageserver';

/** A reason why a file shows less than it might. */
export interface Obstacle {
  /** A few words, for a status bar. */
  readonly label: string;
  /** A sentence. */
  readonly detail: string;
  /** The file is not analysed at all. */
  readonly isTotal?: boolean;
  readonly cure: Cure;
}

export type Cure =
  | { readonly kind: 'wait' | 'read the log' | 'open as C' }
  /** The setting is in this project file, or else among the editor's. */
  | { readonly kind: 'change a setting'; readonly name: string; readonly path?: string }
  | { readonly kind: 'edit the baseline' | 'mend a file'; readonly path: string }
  | { readonly kind: 'find a header'; readonly name: string }
  | { readonly kind: 'edit the code'; readonly range: Range }
  | { readonly kind: 'read the manual'; readonly page: string };
