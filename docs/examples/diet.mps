* The cheapest mix of three foods: 3 oats, 2 beans and 1 milk, for 14.
NAME          DIET
ROWS
 N  COST
 G  PROTEIN
 G  CALCIUM
 L  WEIGHT
COLUMNS
    OATS      COST               1.0   PROTEIN            2.0
    OATS      CALCIUM            1.0   WEIGHT             1.0
    BEANS     COST               3.5   PROTEIN            5.0
    BEANS     CALCIUM            1.0   WEIGHT             1.0
    MILK      COST               4.0   PROTEIN            1.0
    MILK      CALCIUM            6.0   WEIGHT             2.0
RHS
    NEEDS     PROTEIN           17.0   CALCIUM           11.0
    NEEDS     WEIGHT            10.0
BOUNDS
 UP MOST      OATS               3.0
ENDATA
