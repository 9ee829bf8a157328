// What the success of a built-in or library predicate guarantees.

/**
 * One word for each argument. With `g` it is ground afterwards, and with `-` it is left as it is. Capitals name the parts that
 * it is made of, so `A AB` says that the variables of the first are among those of the second. The variables of all the
 * arguments with a `?` may be bound and aliased in any way. With a `!` they are handed to an unknown goal.
 */
export type Effect = readonly string[];

/** By name/arity. */
export const BUILT_INS = byKey({
  '': 'true ! nl repeat',
  g: 'atom atomic number integer float rational string ground tab put_char get_char get_code',
  '-': 'var nonvar compound callable is_list write writeln writeq write_canonical assert asserta assertz retractall',
  'g g': 'is < > =< >= =:= =\\= succ atom_codes atom_chars char_code atom_length atom_number number_codes number_chars name',
  '- -': '\\= \\== @< @> @=< @>= =@= \\=@=',
  '? g': 'length',
  'g -': 'nb_setval',
  'A A': '=.. sort keysort',
  'g g g': 'between plus atom_concat string_concat atomic_list_concat numlist',
  'g - -': 'compare',
  '? g g': 'functor',
  'g AB A': 'arg',
  'g g AB A': 'sort',
  'g g g g g': 'sub_atom sub_string',
});

/** SWI-Prolog's `library(lists)`, and the list predicates that it has built in but lets a file replace. */
export const LIBRARY = byKey({
  '-': 'is_set',
  '- -': 'same_length',
  '- g': 'proper_length',
  'g g': 'sum_list sumlist',
  // The greatest or least of one element is that element, which is not evaluated.
  'A A': 'append reverse permutation flatten list_to_set clumped msort max_list min_list',
  'A AB': 'member memberchk prefix max_member min_member',
  'AB A': 'last',
  'A B AB': 'append',
  'A B ABC': 'nextto',
  'A AB B': 'select selectchk',
  'AB A B': 'subseq',
  'AB - A': 'delete',
  'g AB A': 'nth0 nth1',
  'g AB A B': 'nth0 nth1',
  'A AC B BC': 'select selectchk',
  // These may unify several elements of one list with one element of the other.
  'A? AB?': 'subset',
  'AB? BC? A?': 'subtract',
  'AB? AC? A?': 'intersection',
  'AB? BC? ABC?': 'union',
  // The order is a goal.
  '! A! AB!': 'max_member min_member',
});

/** These change a term in place, or keep one in a way that backtracking does not undo. */
export const CHANGE_TERMS: ReadonlySet<string> = new Set([
  'setarg/3',
  'nb_setarg/3',
  'nb_linkarg/3',
  'b_set_dict/3',
  'nb_set_dict/3',
  'nb_link_dict/3',
  'nb_linkval/2',
]);

export const NEVER_SUCCEED: ReadonlySet<string> = new Set(['fail/0', 'false/0', 'throw/1', 'halt/0', 'halt/1']);

/** The control constructs. No file can redefine them, so a clause with such a head has a misplaced full stop. */
export const CONTROL: ReadonlySet<string> = new Set([
  ',/2',
  ';/2',
  '|/2',
  '->/2',
  '*->/2',
  '\\+/1',
  '!/0',
  'call/1',
  'once/1',
  'catch/3',
  'findall/3',
]);

function byKey(namesByEffect: Readonly<Record<string, string>>): ReadonlyMap<string, Effect> {
  return new Map(
    Object.entries(namesByEffect).flatMap(([words, names]) => {
      const effect = words.split(' ').filter(Boolean);
      return names.split(' ').map((name) => [`${name}/${effect.length}`, effect] as const);
    }),
  );
}
