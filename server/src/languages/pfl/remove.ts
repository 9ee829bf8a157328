// Removes sites from the text, and with them the declarations that nothing else needs.

import type { Procedure } from '../../graph/flow-graph';
import type { Removal, SiteReference, Source } from '../language';
import { declarationCuts } from './declaration-cuts';
import { type Cut, editsFor } from './edits';
import type { SiteSyntax } from './lower';
import { type Binding, type Name, namesIn, type Variables } from './syntax/tree';
import type { PlacedItem, Version } from './version';

interface DeclaredVariable {
  readonly placed: PlacedItem;
  readonly declaredBy: Variables;
  readonly binding: Binding;
  readonly mentionCount: number;
}

/** Indexes a program once, so that each removal costs only what it removes. */
export class Remover {
  private readonly items = new Map<Procedure, { readonly placed: PlacedItem; readonly siteSyntax: readonly SiteSyntax[] }>();
  private readonly globalMentions = new Map<string, number>();

  constructor(private readonly version: Version) {
    for (const [index, placed] of version.placed.entries()) {
      const lowered = version.lowered[index];
      if (lowered) this.items.set(lowered.procedure, { placed, siteSyntax: lowered.siteSyntax });
      for (const { name } of placed.item.definition ? placed.item.scopes.references : []) {
        this.globalMentions.set(name.text, (this.globalMentions.get(name.text) ?? 0) + 1);
      }
    }
  }

  remove(sites: readonly SiteReference[]): Removal | undefined {
    const removed = new Map<SiteSyntax, PlacedItem>();
    for (const { procedure, site } of sites) {
      const item = this.items.get(procedure);
      if (!item) return undefined;
      removed.set(item.siteSyntax[site], item.placed);
    }

    const cuts = new Map<Source, Cut[]>();
    const add = ({ source, offset }: PlacedItem, cut: Cut): void => {
      const moved = { ...cut, start: offset + cut.start, end: offset + cut.end };
      if (!cuts.get(source)?.push(moved)) cuts.set(source, [moved]);
    };
    const unused = this.variablesLeftUnused(removed);
    const declarations = new Map([...unused.values()].map(({ declaredBy, placed }) => [declaredBy, placed]));
    for (const [syntax, placed] of removed) {
      const isCall = syntax.kind === 'binding' && syntax.value?.kind === 'call';
      const variable = isCall && this.variableOf(syntax.name, placed);
      if (variable) declarations.set(variable.declaredBy, placed);
    }
    const fate = { goes: (binding: Binding) => unused.has(binding), losesValue: (binding: Binding) => removed.has(binding) };
    for (const [declaration, placed] of declarations) for (const cut of declarationCuts(declaration, fate)) add(placed, cut);
    for (const [syntax, placed] of removed) {
      if (syntax.kind !== 'number' || syntax.value !== 0n) add(placed, cutOf(syntax));
    }

    return {
      edits: [...cuts].flatMap(([source, list]) => editsFor(source, list)),
      count: [...removed.keys()].filter(({ kind }) => kind === 'assignment' || kind === 'binding').length,
    };
  }

  /** The variables that lose their last mention. One whose initialiser is not being removed stays: that is a finding of its own. */
  private variablesLeftUnused(removed: ReadonlyMap<SiteSyntax, PlacedItem>): Map<Binding, DeclaredVariable> {
    const unused = new Map<Binding, DeclaredVariable>();
    const lostMentions = new Map<Binding, number>();
    const lose = (variable: DeclaredVariable | undefined, count: number): void => {
      if (!variable) return;
      const { binding, mentionCount } = variable;
      const lost = (lostMentions.get(binding) ?? 0) + count;
      lostMentions.set(binding, lost);
      if (lost === mentionCount && (!binding.value || removed.has(binding))) unused.set(binding, variable);
    };
    for (const [syntax, placed] of removed) {
      for (const name of mentionsIn(syntax)) lose(this.variableOf(name, placed), 1);
      if (syntax.kind === 'binding') lose(this.variableOf(syntax.name, placed), 0);
    }
    return unused;
  }

  /** Undefined where the declaration has to stay: for a parameter, and for a global that unknown code may touch. */
  private variableOf(name: Name, placed: PlacedItem): DeclaredVariable | undefined {
    const local = placed.item.definition && placed.item.scopes.localOf.get(name);
    if (local) return local.declaredBy && variable(placed, local.declaredBy, name, local.references.length);
    const { declarations, uncertainty } = this.version.linked;
    const declaration = declarations.byName.get(name.text);
    const owner = declaration && this.version.placed[declaration.index];
    if (owner?.item.definition?.kind !== 'variables' || uncertainty.opaque.has(name.text)) return undefined;
    return variable(owner, owner.item.definition, name, this.globalMentions.get(name.text) ?? 0);
  }
}

function variable(placed: PlacedItem, declaredBy: Variables, { text }: Name, mentionCount: number): DeclaredVariable | undefined {
  const binding = declaredBy.bindings.find(({ name }) => name.text === text);
  return binding && { placed, declaredBy, binding, mentionCount };
}

function cutOf(syntax: SiteSyntax): Cut {
  const { start, end } = syntax.span;
  switch (syntax.kind) {
    case 'binding':
      return syntax.value?.kind === 'call' ? { start, end: syntax.value.span.start } : { start: syntax.name.span.end, end };
    case 'assignment':
      return { start, end: syntax.value.kind === 'call' ? syntax.value.span.start : end };
    case 'boolean':
    case 'name':
    case 'number':
    case 'operation':
    case 'parenthesized':
      return { start, end, replacement: '0' };
  }
}

/** The mentions of variables that are removed with a site. */
function mentionsIn(syntax: SiteSyntax): Name[] {
  if (syntax.kind === 'binding') return syntax.value && syntax.value.kind !== 'call' ? namesIn(syntax.value) : [];
  if (syntax.kind === 'assignment')
    return syntax.value.kind === 'call' ? [syntax.target] : namesIn(syntax.value, [syntax.target]);
  return namesIn(syntax);
}
