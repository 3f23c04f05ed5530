* certificate of primal infeasibility
* column NAME value reduced-cost; row NAME value multiplier
column x 0 0.5
column y 0 0
row little 0 -1
row much 0 0.5
