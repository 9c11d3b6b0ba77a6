Problem:    
Rows:       17
Columns:    14 (10 integer, 10 binary)
Non-zeros:  60
Status:     INTEGER OPTIMAL
Objective:  reward = 3 (MAXimum)

   No.   Row name        Activity     Lower bound   Upper bound
------ ------------    ------------- ------------- -------------
     1 visit_0                     1             0               
     2 count_0                     0                           0 
     3 visit_1                     0             0               
     4 count_1                     0                           0 
     5 visit_2                     0             0               
     6 count_2                     0                           0 
     7 battery_k0                 -8                           0 
     8 balance_k0_0                0             0             = 
     9 balance_k0_1                0             0             = 
    10 balance_k0_2                0             0             = 
    11 takeoff_k0                  0                           0 
    12 supply_k0_1                 0             0             = 
    13 supply_k0_2                 0             0             = 
    14 carry_k0_0_1                0                           0 
    15 carry_k0_0_2                0                           0 
    16 carry_k0_1_2                0                           0 
    17 carry_k0_2_1                0                           0 

   No. Column name       Activity     Lower bound   Upper bound
------ ------------    ------------- ------------- -------------
     1 z_0          *              1             0             1 
     2 z_1          *              1             0             1 
     3 z_2          *              1             0             1 
     4 x_k0_0_1     *              1             0             1 
     5 x_k0_0_2     *              0             0             1 
     6 y_k0         *              1             0             1 
     7 x_k0_1_0     *              0             0             1 
     8 x_k0_1_2     *              1             0             1 
     9 x_k0_2_0     *              1             0             1 
    10 x_k0_2_1     *              0             0             1 
    11 f_k0_0_1                    2             0               
    12 f_k0_2_1                    0             0               
    13 f_k0_1_2                    1             0               
    14 f_k0_0_2                    0             0               

Integer feasibility conditions:

KKT.PE: max.abs.err = 0.00e+00 on row 0
        max.rel.err = 0.00e+00 on row 0
        High quality

KKT.PB: max.abs.err = 0.00e+00 on row 0
        max.rel.err = 0.00e+00 on row 0
        High quality

End of output
