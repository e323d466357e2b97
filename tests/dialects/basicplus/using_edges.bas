10 PRINT USING "[+##] [.##] [#.] [.#] [##.##] [##]",1,.5,1,-.5,-.001,-.4
20 PRINT USING "[**] [$$] [**$##] [$$#.##-] [##,] [#,###,]",1,2,3,4,-.5,1,1234
30 PRINT USING "[#.##^^^^] [##^^^^] [#.#^^^^] [##.##^^^^] [#.##^^^^]",1234,1234,0,1E-20,-1
40 PRINT USING "##.##",1.005,2.675,99.995,
50 PRINT USING "[\ x\] [!]","":PRINT USING "NO VALUES"
60 DEF FNA(X)
70 PRINT USING "<#>",X;:FNA=X+1
80 FNEND
90 PRINT USING "A## B## C##",1,FNA(2),4
100 PRINT USING "NO FIELD",1
110 END
