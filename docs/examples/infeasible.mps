* No x and y of at least 0 have x + y <= 1 and x + 2y >= 3.
NAME INFEASIBLE
ROWS
 N cost
 L little
 G much
COLUMNS
 x cost 1 little 1
 x much 1
 y cost 1 little 1
 y much 2
RHS
 rhs little 1 much 3
ENDATA
