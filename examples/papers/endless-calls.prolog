% After Helmut Seidl and Christian Fecht, "Interprocedural Analyses: A Comparison", section 1, example 1 and figure 1.
%
% main has no answer, and still calls p again and again, with a ground argument. Only an analysis of what is reached
% can say so.

% groundness of main/0: never
main :-
    X = a,
    p(X), % ground: X
    main.

% groundness of p/1: 0, 1
p(X) :- X = b.
p(_).
