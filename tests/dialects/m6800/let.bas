10 LET A=7.5
20 B2=A*2
30 A$="UP"
40 letc=b2+1
50 PRINT A;B2;A$;C;Z;Z$;"|"
