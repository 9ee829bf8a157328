% After Helmut Seidl and Christian Fecht, "Interprocedural Analyses: A Comparison", example 24 and figure 5.
%
% X shares with Y or with Z, and Y never with Z. The disjunctive completion pairs what p returns in one case with the
% state before the call in the other, and the paper then finds that Y and Z may share. Faint does not, since between
% two arguments it trusts the callee's result alone. The loss shows where Z is no argument.

% sharing of as_printed/3: 1-2, 1-3
as_printed(X, Y, Z) :- a(X, Y, Z), p(X, Y, Z).

% sharing of without_z/3 by relational-forward: 1-2, 1-3
% sharing of without_z/3 by relational-backward: 1-2, 1-3
% sharing of without_z/3 by functional-forward+disjunctive: 1-2, 1-3, 2-3
% sharing of without_z/3 by functional-backward+disjunctive: 1-2, 1-3, 2-3
without_z(X, Y, Z) :- a(X, Y, Z), p(X, Y).

a(X, Y, _) :- X = Y.
a(X, _, Z) :- X = Z.

p(_, _, _).
p(_, _).
