/* Linked with each case of this folder. The cases follow the sections of the
   MPL manual, and a comment with an arrow gives the row that is printed. */
PUT: PROCEDURE (N);             /* a blank, then a number in decimal */
  DECLARE N DOUBLE, PUTC EXTERNAL PROCEDURE;
  DIGITS: PROCEDURE (M);        /* M is at most 0, so the least DOUBLE is no special case */
    DECLARE M DOUBLE;
    IF M < -9 THEN CALL DIGITS(M / 10);
    CALL PUTC('0' - M MOD -10);
  END DIGITS;
  CALL PUTC(' ');
  IF N < 0 THEN CALL PUTC('-'); ELSE N = -N;
  CALL DIGITS(N);
END PUT;

ROW: PROCEDURE (N);             /* the same, and a new line */
  DECLARE N DOUBLE, PUT EXTERNAL PROCEDURE, PUTC EXTERNAL PROCEDURE;
  CALL PUT(N); CALL PUTC("0A");
END ROW;

PUTC: PROCEDURE (C);
  DECLARE C BYTE, TTY(7) WORD BASED "F000";
  DO WHILE (TTY(0) & "4") = 0; END;
  TTY(2) = C;
END PUTC;
