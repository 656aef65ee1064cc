/* Each line marked ! has one fault, and must give one message. */
M: MAIN PROCEDURE;
  DECLARE (X, A(3)) WORD, B BYTE, K WORD CONSTANT (9);
  SUB: PROCEDURE; RETURN 1; END;            /* ! a warning */
  DO B = 1 TO 2; END;                       /* ! */
  DO A(1) = 1 TO 2; END;                    /* ! */
  DO K = 1 TO 2; END;                       /* ! */
  GOTO X;                                   /* ! */
  GOTO SUB;                                 /* ! */
  GOTO INNER;                               /* ! */
  BEGIN; INNER: ; END;
  DO WHILE X; W: ; END; GOTO W;             /* ! */
  DO FOREVER; GOTO R; END; REPEAT 2 TIMES; R: END;  /* ! */
  BEGIN; X = 1; X: ; END;                   /* ! */
  BEGIN; CALL SUB; SUB: PROCEDURE; END; END;        /* ! */
  CALL M;                                   /* ! */
  ONE: TWO: PROCEDURE; END TWO;             /* ! */
  IF X THEN UNIT: PROCEDURE; END;           /* ! */
  PROCEDURE; END;                           /* ! */
  BEGIN; I: INTERRUPT PROCEDURE (D); DECLARE D WORD; END; END;  /* ! */
  N: MAIN PROCEDURE; END;                   /* ! */
  DO; DECLARE Y WORD; Y = 1; END;           /* ! */
  X = 1; ELSE X = 2;                        /* ! */
  J: INTERRUPT PROCEDURE (D, E); DECLARE (D, E) WORD; END;      /* ! */
  IF X + THEN DO; X = 1; END; ELSE X = 2;   /* ! */
  IF X X = 1;                               /* ! */
  IF X THEN X = 1 ELSE X = 2;               /* ! */
  DO X = 1; X = 2; END;                     /* ! */
  REPEAT 3; X = 2; END;                     /* ! */
  GO X;                                     /* ! */
  L: DO; END TYPO;                          /* ! */
  SUB;                                      /* ! */
  DO; X = 1 END;                            /* ! */
  ) X;                                      /* ! */
  NO_COLON PROCEDURE; DECLARE X BYTE; END;  /* ! */
  CALL NO_COLON;
  X = 1                                     /* ! */
  X = 2;
END M;
