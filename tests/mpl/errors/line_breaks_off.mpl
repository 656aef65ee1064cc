/* ERROR line 3: each line marked ! stops short, and is the one that is blamed. */
M: MAIN PROCEDURE;
  DECLARE (X, A(3)) WORD        /* ! */
  X = 1                         /* ! */
  A(X) = (2                     /* ! */
  IF X THEN DO WHILE X          /* ! */
  END                           /* ! */
  ELSE BEGIN; DECLARE X BYTE;
    RETURN                      /* ! */
  END                           /* ! */
  X = 2;
END M;
