/* ERROR line 3: each line marked ! has one fault, and nothing is said of the uses that follow. */
M: MAIN PROCEDURE;
  DECLARE (X, TIMES) WORD;                        /* ! */
  DECLARE TEN LITERALLY '10', Y WORD;
  TIMES = 1; X = TIMES + 1;
  BEGIN; DECLARE TEN WORD;                        /* ! */
    TEN = 1;
  END;
  P: PROCEDURE (B); DECLARE W(3) WORD BASED B,    /* ! */
    B WORD;
  END P;
  Y = P(1);                                       /* ! */
  Y = P(2);
  Y = @5;                                         /* ! */
  : PROCEDURE; DECLARE Y BYTE; END;               /* ! */
  DO; END M;                                      /* ! */
END M;
