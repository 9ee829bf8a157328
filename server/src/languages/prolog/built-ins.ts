// What the success of a built-in predicate guarantees.

/** For each argument: `g` is ground afterwards, `?` may be bound in any way, and `-` is left as it is. */
const BY_EFFECT: Readonly<Record<string, string>> = {
  '': 'true ! nl repeat',
  g: 'atom atomic number integer float rational string ground tab put_char get_char get_code',
  '-': 'var nonvar compound callable is_list write writeln writeq write_canonical assert asserta assertz retractall',
  gg: 'is < > =< >= =:= =\\= succ atom_codes atom_chars char_code atom_length atom_number number_codes number_chars name',
  '--': '\\= \\== @< @> @=< @>= =@= \\=@=',
  '?g': 'length',
  ggg: 'between plus atom_concat string_concat atomic_list_concat numlist',
  'g--': 'compare',
  '?gg': 'functor',
  ggggg: 'sub_atom sub_string',
};

/** The effect of each built-in predicate, by name/arity. */
export const EFFECTS: ReadonlyMap<string, string> = new Map(
  Object.entries(BY_EFFECT).flatMap(([effect, names]) =>
    names.split(' ').map((name) => [`${name}/${effect.length}`, effect] as const),
  ),
);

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
