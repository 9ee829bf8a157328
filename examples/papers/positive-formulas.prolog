% After Helmut Seidl and Christian Fecht, "Interprocedural Analyses: A Comparison", example 19.
%
% A unification makes one side ground exactly when all variables of the other are. A call conjoins the formula of its
% predicate, renamed. Every strategy gives the same.

% groundness of pair/3: 000, 001, 010, 111
pair(X, Y, Z) :- X = f(Y, Z).

% groundness of halves/3: 000, 010, 100, 111
halves(Left, Right, Whole) :- pair(Whole, Left, Right).

% groundness of known/2: 11
known(Left, Right) :- halves(Left, Right, f(a, b)).
