10 PRINT ASC("Zed");ASC(" ");ASC(A$)
