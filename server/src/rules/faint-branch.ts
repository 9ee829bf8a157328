import { defineRule } from './rule';
import { matchOf, MOST_RELATED } from './support/useless-assignment';

export const faintBranch = defineRule({
  name: 'faint-branch',
  level: 'warning',
  summary: 'An if, a switch or a counted loop has no effect, and controls only useless stores.',
  isUnnecessary: true,
  requires: ['uselessStores', 'reachability', 'signature'],

  findInProcedure({ procedure, source, queries, uselessStores, reachability, signature }) {
    if (!reachability.isCalled) return [];
    const useless = new Map(uselessStores.map((store) => [store.site, store]));
    const verdictOn = (site: number): 'leftover' | 'stays' | undefined => {
      const store = useless.get(site);
      if (!store) return source.sites[site].isKept ? 'stays' : undefined;
      const { isIdiom, suspect } = matchOf(procedure, source, store);
      return isIdiom || suspect || signature.feedingResult.has(site) ? 'stays' : 'leftover';
    };
    return (queries.idleBranchesOf?.(procedure, verdictOn) ?? []).flatMap((branch) => {
      const sites = [...branch.leftovers, ...branch.ownStores].sort((one, other) => one - other);
      // Placeholders are written on purpose, and so is a branch round nothing else.
      if (sites.every((site) => source.sites[site].isPlaceholder)) return [];
      const stores = sites.map((site) => procedure.sites[site]);
      const names = [...new Set(stores.map(({ name }) => `'${name}'`))];
      const listed = names.length > 3 ? `${names.slice(0, 2).join(', ')} and ${names.length - 2} more` : names.join(', ');
      return {
        message: `This '${branch.keyword}' has no effect: it only sets ${listed}, which nothing else needs.`,
        span: branch.head,
        variable: stores[0].name,
        related: stores.slice(0, MOST_RELATED).map(({ name, span }) => ({ span, message: `It sets '${name}' here.` })),
        site: sites[0],
        branch,
      };
    });
  },
  fix: { kind: 'remove', isAutomatic: true },
});
