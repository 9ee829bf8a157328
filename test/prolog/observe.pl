% Runs every predicate case_N of the file that is loaded with this one, and prints a line of JSON for each answer.

% Loading on demand would count against the limit on inferences.
:- use_module(library(apply)), use_module(library(backcomp)), use_module(library(error)), use_module(library(lists)).
:- use_module(library(occurs)), use_module(library(pairs)), use_module(library(solution_sequences)).

observe :-
    set_prolog_flag(occurs_check, true),
    forall((current_predicate(Name/Arity), sub_atom(Name, 0, _, _, case_)), observe(Name, Arity)).

observe(Name, Arity) :-
    length(Arguments, Arity),
    Goal =.. [Name|Arguments],
    forall(answer(Goal), print_answer(Name, Arguments)).

% An error, or a search that does not end, gives no further answer.
answer(Goal) :-
    nb_setval(key, _),
    limit(6, catch(call_with_inference_limit(Goal, 2000, Result), _, fail)),
    Result \== inference_limit_exceeded,
    acyclic_term(Goal).

print_answer(Name, Arguments) :-
    setof(Pattern, pattern_of_instance(Arguments, Pattern), Patterns),
    findall([First, Second], share(Arguments, First, Second), Pairs),
    format('{"name": "~w", "patterns": ~w, "pairs": ~w}~n', [Name, Patterns, Pairs]).

% Groundness has to hold of every instance, so some arguments are made ground first.
pattern_of_instance(Arguments, Pattern) :-
    maplist(maybe_ground, Arguments),
    maplist(digit, Arguments, Pattern).

maybe_ground(_).
maybe_ground(Term) :- term_variables(Term, Variables), maplist(=(a), Variables).

digit(Term, Digit) :- ( ground(Term) -> Digit = 1 ; Digit = 0 ).

% An argument is paired with itself where it repeats a variable.
share(Arguments, First, Second) :-
    nth0(First, Arguments, One),
    nth0(Second, Arguments, Other),
    term_variables(One, Variables),
    (   First =:= Second
    ->  once((member(Variable, Variables), occurrences_of_var(Variable, One, Count), Count > 1))
    ;   First < Second,
        once((member(Variable, Variables), sub_var(Variable, Other)))
    ).
