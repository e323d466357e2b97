10 INPUT A$,N,B$
20 PRINT A$;N;"[";B$;"]"
