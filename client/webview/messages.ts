// What the flow graph panel and its page say to each other.

import type { Drawing } from '../../server/src/features/pictures/drawing';

export type ToPage =
  | { readonly kind: 'drawing'; readonly drawing: Drawing; readonly svg: string }
  | { readonly kind: 'notice'; readonly text: string }
  | { readonly kind: 'cursor'; readonly step?: string };

export type FromPage =
  | { readonly kind: 'ready' }
  | { readonly kind: 'analysis'; readonly name: string }
  | { readonly kind: 'open'; readonly step: string; readonly target: 'source' | 'callee' };
