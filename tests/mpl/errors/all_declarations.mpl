/* Each line marked ! has one fault, and must give one message. */
M: MAIN PROCEDURE;
  DECLARE K WORD CONSTANT (3), B BYTE, WS(1) WORD;
  DECLARE A;                                /* ! */
  DECLARE C(K) WORD, D WORD;                /* ! */
  DECLARE E(65536) BYTE;                    /* ! */
  DECLARE F(40000) WORD;                    /* ! */
  DECLARE G(3) BIT(3);                      /* ! */
  DECLARE H POINTER TO POINTER;             /* ! */
  DECLARE I WORD CONSTANT 'TEXT';           /* ! */
  DECLARE J(1) WORD CONSTANT (1, 2, 3);     /* ! */
  DECLARE L(2) BYTE CONSTANT 'ABC';         /* ! */
  DECLARE N WORD BASED B;                   /* ! */
  DECLARE O WORD BASED WS;                  /* ! */
  DECLARE Q WORD BASED LATER;               /* ! */
  DECLARE R WORD BASED 65536;               /* ! */
  DECLARE S MICRO;                          /* ! */
  DECLARE T(2) PROCEDURE;                   /* ! */
  DECLARE U(2) LITERALLY 'X';               /* ! */
  DECLARE DO WORD;                          /* ! */
  DECLARE V WORD EXTERNAL BASED 1;          /* ! */
  DECLARE NEVER PROCEDURE;                  /* ! */
  DECLARE (W, W) WORD;                      /* ! */
  DECLARE Y BYTE CONSTANT (256);            /* ! a warning */
  DECLARE Z WORD                            /* ! */
  DECLARE SIZED PROCEDURE WORD;
  A = C(1) + D + H@ + T + U + V + W + Z;
  SIZED: PROCEDURE BYTE; END;               /* ! */
  SIZED: PROCEDURE; END;                    /* ! */
  B: ;                                      /* ! */
  P1: PROCEDURE (X); X = 1; END;            /* ! */
  P2: PROCEDURE (X, X); DECLARE X WORD; END;          /* ! */
  P3: PROCEDURE (X); DECLARE X WORD EXTERNAL; END;    /* ! */
  P4: PROCEDURE (X); DECLARE X BIT(1); END;           /* ! */
  BEGIN; HERE: DECLARE X WORD; X = 1; END;            /* ! */
END M;
