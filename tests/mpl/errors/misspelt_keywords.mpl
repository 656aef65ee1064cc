/* ERROR line 3: DECLARE is misspelt. So is DO on line 5, and nothing else is to be said. */
M: MAIN PROCEDURE;
  DECLAR (X, Y) WORD;
  DECLARE I WORD;
  D0 I = 1 TO 3;
    X = Y;
  END;
  I = X;
END M;
