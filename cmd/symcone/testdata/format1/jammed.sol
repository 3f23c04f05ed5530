%%MatrixMarket matrix array real general
2 2
0.9999999999999997
1
0
0
