/* ERROR line 4: each procedure has lost one word, and gives one message. An EOF starts afresh. */
M: MAIN PROCEDURE;
  DECLARE (I, J) WORD, TEN LITERALLY '10';
  SUM: (N) WORD;
    DECLARE (N, I) WORD;
    RETURN N + I;
  END SUM;
  CLEAR: PROCEDURE; J = TEN; END;
  CALL CLEAR;
END M;
EOF
NO_BEGIN: PROCEDURE;
  DECLARE (Z, Y) WORD;
  IF Z THEN Z = 1; ELSE
    DECLARE Z DOUBLE;
    GOTO OUT;
  END;
  OUT: Y = Z;
END NO_BEGIN;
EOF
NO_DO: PROCEDURE;
  DECLARE I WORD;
  BEGIN;
    DECLARE T WORD;
    I = 1 TO 2; GOTO DONE; END;
    T = NOWHERE;                /* never declared, so this is a fault of its own */
  END;
  DONE: END NO_DO;
EOF
NO_END: PROCEDURE;
  DECLARE NEXT EXTERNAL PROCEDURE;
  INNER: PROCEDURE;
  CALL NEXT;
END NO_END;
NEXT: PROCEDURE; END NEXT;
