/* ERROR line 6: the END of the DO is missing, and that is all that is wrong */
M: MAIN PROCEDURE;
  DECLARE X WORD;
  DO X = 1 TO 2;
    X = 3;
END M;
N: PROCEDURE; END N;
