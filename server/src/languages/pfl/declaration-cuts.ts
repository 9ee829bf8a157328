// What becomes of a `var` statement that loses variables or initialisers.

import type { Span } from '../../graph/flow-graph';
import type { Cut } from './edits';
import type { Binding, Variables } from './syntax/tree';

interface Fate {
  goes(binding: Binding): boolean;
  losesValue(binding: Binding): boolean;
}

export function declarationCuts(declaration: Variables, fate: Fate): Cut[] {
  const leavesCall = declaration.bindings.some((binding) => binding.value?.kind === 'call' && fate.losesValue(binding));
  return leavesCall ? splitAtCalls(declaration, fate) : bindingCuts(declaration, fate);
}

/** A removed binding takes the comma after it. If no kept binding follows, it takes the comma before it. */
function bindingCuts({ bindings, span }: Variables, { goes }: Fate): Cut[] {
  const lastKept = bindings.findLastIndex((binding) => !goes(binding));
  if (lastKept < 0) return [span];
  return bindings.flatMap((binding, index) => {
    if (!goes(binding)) return [];
    if (index < lastKept) return { start: binding.span.start, end: bindings[index + 1].span.start };
    return { start: bindings[index - 1].span.end, end: binding.span.end };
  });
}

/** `var a, z := f(1), b;` becomes `var a; f(1); var z, b;`. The call comes first, since it may read a `z` that this one hides. */
function splitAtCalls({ bindings, span }: Variables, { goes, losesValue }: Fate): Cut[] {
  const cuts: Cut[] = [];
  let { start } = span;
  let glue = '';
  let last: 'call' | 'binding' | undefined;

  function add(kind: 'call' | 'binding', piece: Span | string): void {
    if (kind === 'call') glue += last ? ';' : '';
    else glue += last === 'binding' ? ',' : last ? '; var' : 'var';
    last = kind;
    if (typeof piece === 'string') return void (glue += ` ${piece}`);
    cuts.push({ start, end: piece.start, replacement: glue || undefined });
    [start, glue] = [piece.end, ''];
  }

  for (const binding of bindings) {
    const { name, value } = binding;
    const call = value?.kind === 'call' && losesValue(binding) ? value : undefined;
    if (call) add('call', call.span);
    if (!goes(binding)) add('binding', call ? name.text : losesValue(binding) ? name.span : binding.span);
  }
  return [...cuts, { start, end: span.end, replacement: `${glue};` }];
}
