/* Each line marked ! has one fault, and must give one message. */
EARLY: PROCEDURE; END;
M: MAIN PROCEDURE;
  DECLARE (X, A(3)) WORD EXTERNAL, P POINTER TO BYTE EXTERNAL, (F, G) EXTERNAL PROCEDURE WORD;
  CALL EARLY;                               /* ! */
  X = G(1, 2);                              /* ! */
END M;
Q: PROCEDURE;
  DECLARE X BYTE EXTERNAL;                  /* ! */
  DECLARE A(4) WORD EXTERNAL;               /* ! */
  DECLARE P POINTER TO WORD EXTERNAL;       /* ! */
  DECLARE F WORD EXTERNAL;                  /* ! */
  DECLARE G EXTERNAL PROCEDURE BYTE;        /* ! */
  DECLARE EARLY EXTERNAL PROCEDURE WORD;    /* ! */
  DECLARE M EXTERNAL PROCEDURE;
  CALL M;                                   /* ! */
END Q;
F: PROCEDURE DOUBLE; END;                   /* ! */
G: PROCEDURE (N); DECLARE N WORD; END;
X: PROCEDURE; END;                          /* ! */
Q: PROCEDURE; END;                          /* ! */
N: MAIN PROCEDURE; END;                     /* ! */
