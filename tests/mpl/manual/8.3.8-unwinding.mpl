/* GOTO out of recursion, loops, blocks and half-done expressions, all at once. */
M: MAIN PROCEDURE;
  DECLARE PUT EXTERNAL PROCEDURE, ROW EXTERNAL PROCEDURE, (I, J, K, LOG(9)) WORD, D DOUBLE;
  DECLARE ODD PROCEDURE BYTE;
  WALK: PROCEDURE (N) DOUBLE;
    DECLARE (N, I, MINE) WORD;
    PEEK: PROCEDURE WORD; RETURN MINE; END;
    MINE = 10 * N;
    DO I = 3 TO 1 BY -1;
      BEGIN;
        DECLARE PAD(20) DOUBLE;
        DIVE: PROCEDURE (K) WORD;
          DECLARE K WORD;
          IF K > 0 THEN RETURN 1 + DIVE(K - 1);
          IF N < 3 & I = 2 THEN MINE = MINE + WALK(N + 1);
          GO TO NEXT;
        END DIVE;
        PAD(20) = 70000;
        REPEAT 2 TIMES; PAD(DIVE(3)) = 1; END;
      END;
      MINE = -1;
NEXT: END;
    RETURN PEEK + I;
  END WALK;
  EVEN: PROCEDURE (N) BYTE; DECLARE N BYTE; RETURN IF N = 0 THEN 257 ELSE ODD(N - 1); END;
  ODD: PROCEDURE (N); DECLARE N DOUBLE; RETURN IF N = 0 THEN 256 ELSE EVEN(N - 1); END;
  CALL PUT(WALK(1)); CALL PUT(EVEN(266)); CALL ROW(ODD(8));      /* => 60 1 0 */
  K = 0;
  REPEAT 20000 TIMES;
    BEGIN;
      DECLARE BIG(5000) WORD;
      OUT: PROCEDURE DOUBLE; K += 1; GOTO AGAIN; END;
      D = 100000 + 3 * (7 + OUT);
    END;
AGAIN: END;
  CALL ROW(K);                                                    /* => 20000 */
  DO I = 0 TO 4;
    DO CASE I;
      IF I THEN CALL PUT(1); ELSE CALL PUT(2);
      ONE: DO CASE I - 1; DO J = 5 TO 6; CALL PUT(J); END; ; END ONE;
      AMID: PROCEDURE; GOTO LAST; END AMID;
      BEGIN; DECLARE I BYTE; I = 300; CALL PUT(I); CALL AMID; END;
      GOTO DONE;
      LAST: REPEAT I TIMES; CALL PUT(I); END LAST;
    DONE: END;
  END;
  CALL ROW(I);                                                    /* => 2 5 6 44 2 2 4 4 4 4 5 */
  GOTO INNER;
  IF 0 THEN DO; CALL PUT(0); INNER: CALL PUT(1); END; ELSE CALL PUT(2);
  I = 3;
  DO I = I + 1 TO I + 3 BY I - 1; CALL PUT(I); END;
  DO J = 32766 TO 32767; CALL PUT(J); IF J < 0 THEN GOTO WRAPPED; END;
WRAPPED:
  DO J = 1 TO 65538; CALL PUT(J); END;
  DO J = 5 TO 4 BY 0; CALL PUT(0); END;
  CALL ROW(I);                                                    /* => 1 4 6 32766 32767 -32768 1 2 8 */
  FIND: PROCEDURE (X) WORD;
    DECLARE (X, I) WORD;
    DO I = 0 TO 9; REPEAT 3 TIMES; BEGIN; DECLARE T WORD; T = I * I; IF T >= X THEN RETURN I; END; END; END;
    RETURN -1;
  END FIND;
  DO I = FIND(2) TO FIND(17) BY FIND(FIND(10)); CALL PUT(I * 100 + FIND(I)); END;
  CALL ROW(FIND(99));                                             /* => 202 402 -1 */
  CALL HIGH(5); CALL FIND(1); CALL WALK(3); CALL CARRY;
  GOTO FIN;
  CALL ROW(0);
FIN: END M;
