% Ground: without unbound variables.
% Hover a predicate, or a variable.

append([], Ys, Ys).
append([X|Xs], Ys, [X|Zs]) :-
    append(Xs, Ys, Zs).

reverse([], []).
reverse([X|Xs], Reversed) :-
    reverse(Xs, Rest),
    append(Rest, [X], Reversed).

size([], 0).
size([_|Xs], Size) :-
    size(Xs, Smaller),
    Size is Smaller + 1.
