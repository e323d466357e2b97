10 A$="PLANET"
20 PRINT MID$(A$,2,4);"|";MID$(A$,4);"|";MID$(A$,7,1);"|"
