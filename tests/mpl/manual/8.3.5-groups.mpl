/* DO and REPEAT at their edges. */
M: MAIN PROCEDURE;
  DECLARE (PUT, ROW) EXTERNAL PROCEDURE;
  DECLARE (I, N, S) WORD, P POINTER TO WORD;
  I = 3; DO I = 1 TO I BY I - 2; CALL PUT(I); END; CALL ROW(I);  /* => 1 2 3 4 */
  N = 9; S = -4; DO I = N TO 0 BY S; N = 0; S = 1; CALL PUT(I); END; CALL ROW(I);  /* => 9 5 1 -3 */
  DO I = 2 TO 1; CALL PUT(99); END; CALL PUT(I);
  DO P = 65537 TO 65539; P += 1; END; CALL ROW(P);  /* => 2 5 */
  N = 0; REPEAT 32767 TIMES; N += 1; END; REPEAT 0 TIMES; N = 0; END; REPEAT -1 TIMES; N = 0; END;
  CALL ROW(N);  /* => 32767 */
  N = 6; DO WHILE N + 1; N = N / 2; END; CALL ROW(N);  /* => 3 */
  DO I = 0 TO 5;
    DO CASE I;
      CALL PUT(10);
      NO_UNIT: PROCEDURE; CALL PUT(11); END;
      CALL NO_UNIT;
      ;
      IF I = 3 THEN GOTO LAST; ELSE CALL PUT(99);
      DO CASE 1; CALL PUT(99); GOTO DONE; END;
      LAST: BEGIN; CALL PUT(I); END;
    DONE: END;
  END;
  CALL ROW(I);  /* => 10 11 3 5 6 */
END M;
