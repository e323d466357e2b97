10 PRINT LEFT$("PLANET",4);"|";LEFT$("AB",9);"|";LEFT$("AB",0);"|"
