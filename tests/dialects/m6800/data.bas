10 READ A,A$,B$
20 DATA -2.5E1,  red fox ,"X,Y"
30 READ C$,B
40 PRINT A;A$;"|";B$;"|";C$;"|";B
50 DATA 007,8
