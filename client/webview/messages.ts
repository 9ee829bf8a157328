// What the flow graph panel and its page say to each other.

import type { Drawing, FileSpan, Trace } from '../../server/src/features/pictures/drawing';

/** What the panel shows. The page keeps it, and VS Code hands it back when the window has been reloaded. */
export interface Subject {
  readonly uri: string;
  readonly line: number;
  readonly character: number;
  readonly analysis?: string;
  readonly isStepping: boolean;
}

export type ToPage =
  | { readonly kind: 'subject'; readonly subject: Subject }
  | { readonly kind: 'drawing'; readonly drawing: Drawing; readonly svg: string }
  /** There is one picture for each of the trace's drawings. */
  | { readonly kind: 'trace'; readonly trace: Trace; readonly svgs: readonly string[] }
  | { readonly kind: 'notice'; readonly text: string }
  | { readonly kind: 'closed'; readonly name: string }
  /** `hasMoved` is false where only an edit put the cursor there. */
  | { readonly kind: 'cursor'; readonly step?: string; readonly hasMoved: boolean };

export type ImageFormat = 'svg' | 'png';

export type FromPage =
  | { readonly kind: 'ready' }
  | { readonly kind: 'reopen' }
  | { readonly kind: 'analysis'; readonly name: string }
  | { readonly kind: 'stepping'; readonly isOn: boolean }
  /** The trace has got to a drawing, and to these of its steps. */
  | { readonly kind: 'in hand'; readonly drawing: number; readonly steps: readonly string[] }
  | { readonly kind: 'open'; readonly place: FileSpan }
  | { readonly kind: 'save'; readonly name: string; readonly format: ImageFormat; readonly dataUrl: string };
