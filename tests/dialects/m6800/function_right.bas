10 PRINT RIGHT$("PLANET",3);"|";RIGHT$("AB",9);"|";RIGHT$("AB",0);"|"
