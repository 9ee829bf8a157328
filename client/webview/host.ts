// The page's line to the extension, and what it remembers across a reload of the window.

import type { FromPage, Subject } from './messages';
import type { View } from './viewport';

export interface PageState {
  readonly subject?: Subject;
  readonly tab?: string;
  /** The position in the trace. */
  readonly step?: number;
  /** The views of the latest procedures, newest first. */
  readonly views?: readonly (readonly [key: string, view: View])[];
}

declare function acquireVsCodeApi(): {
  postMessage(message: FromPage): void;
  getState(): PageState | undefined;
  setState(state: PageState): void;
};

const api = acquireVsCodeApi();

export const post = (message: FromPage): void => api.postMessage(message);
export const remembered = (): PageState => api.getState() ?? {};
export const remember = (change: PageState): void => api.setState({ ...remembered(), ...change });
