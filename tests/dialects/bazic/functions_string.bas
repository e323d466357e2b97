10 DIM L$(30)\PRINT LEN(L$),LEN(S$)
20 L$="PLUM"\S$=""\PRINT LEN(L$),LEN(S$),LEN(L$(2)),LEN(L$+L$)
30 PRINT CHR$(80),CHR$(113.9),ASC("PLUM"),ASC(L$(3)),ASC(CHR$(255)),ASC(CHR$(0))
40 PRINT VAL("  -4.5KG"),VAL("+7"),VAL("2E3"),VAL("3E"),VAL(".5.5"),VAL(STR$(1E-20))
50 PRINT "[",STR$(12),"][",STR$(-.5),"][",STR$(1E9),"]"
60 PRINT "AB"<"B","A"<"A ","a">"Z",CHR$(200)>"z",""<"A",L$="PLUM" AND S$=""
