10 INPUT A$,N,B$,C$
20 PRINT A$;"|";N;B$;"|";C$;"|"
30 INPUT A$,B$
40 PRINT A$;"|";B$
