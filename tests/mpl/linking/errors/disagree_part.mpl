G: PROCEDURE;
  DECLARE TABLE(8) WORD EXTERNAL; /* ! */
  DECLARE M EXTERNAL PROCEDURE;
  CALL M;                         /* ! */
END G;
F: PROCEDURE BYTE; END;           /* ! */
TWICE: PROCEDURE; END;            /* ! */
N: MAIN PROCEDURE; END;           /* ! */
