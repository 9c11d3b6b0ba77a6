c Problem:    
c Rows:       17
c Columns:    14
c Non-zeros:  60
c Status:     INTEGER OPTIMAL
c Objective:  reward = 3 (MAXimum)
c
s mip 17 14 o 3
i 1 1
i 2 0
i 3 0
i 4 0
i 5 0
i 6 0
i 7 -8
i 8 0
i 9 0
i 10 0
i 11 0
i 12 0
i 13 0
i 14 0
i 15 0
i 16 0
i 17 0
j 1 1
j 2 1
j 3 1
j 4 1
j 5 0
j 6 1
j 7 0
j 8 1
j 9 1
j 10 0
j 11 2
j 12 0
j 13 1
j 14 0
e o f
