/* Counts the ways to put eight queens on a chessboard so that none attacks
   another, and draws the first. The switches, if set, give another size:
   mli run examples/queens.mpl --switches 6 */
QUEENS: MAIN PROCEDURE;
  DECLARE LARGEST LITERALLY '12', NEW_LINE LITERALLY 'CALL PUT_CHAR("0A")';
  DECLARE (PUT_CHAR, PUT_NUMBER) EXTERNAL PROCEDURE;
  DECLARE SUFFIX BYTE CONSTANT ' solutions';
  DECLARE (SIZE, I) WORD, FOUND DOUBLE, COLUMN_OF(LARGEST) BIT(4);

  DRAW: PROCEDURE;
    DECLARE (ROW, COLUMN) WORD;
    DO ROW = 0 TO SIZE - 1;
      DO COLUMN = 0 TO SIZE - 1;
        CALL PUT_CHAR(' ');
        CALL PUT_CHAR(IF COLUMN = COLUMN_OF(ROW) THEN 'Q' ELSE '.');
      END;
      NEW_LINE;
    END;
  END DRAW;

  /* Each mask has a bit for the squares of this row that are attacked from its side. */
  PLACE: PROCEDURE (ROW, ABOVE, LEFT, RIGHT);
    DECLARE (ROW, ABOVE, LEFT, RIGHT, COLUMN, QUEEN) WORD;
    IF ROW = SIZE THEN DO;
      IF FOUND = 0 THEN CALL DRAW;
      FOUND = FOUND + 1;
    END;
    ELSE DO COLUMN = 0 TO SIZE - 1;
      IF ((ABOVE | LEFT | RIGHT) & (QUEEN := 1 SLL COLUMN)) = 0 THEN DO;
        COLUMN_OF(ROW) = COLUMN;
        CALL PLACE(ROW + 1, ABOVE | QUEEN, (LEFT | QUEEN) SLL 1, (RIGHT | QUEEN) SRL 1);
      END;
    END;
  END PLACE;

  SIZE = IF SWITCHES < 1 | SWITCHES > LARGEST THEN 8 ELSE SWITCHES;
  FOUND = 0;
  CALL PLACE(0, 0, 0, 0);
  CALL PUT_NUMBER(FOUND);
  DO I = 1 TO SUFFIX(0); CALL PUT_CHAR(SUFFIX(I)); END;
  NEW_LINE;
END QUEENS;

PUT_NUMBER: PROCEDURE (N);
  DECLARE N DOUBLE, PUT_CHAR EXTERNAL PROCEDURE;
  IF N > 9 THEN CALL PUT_NUMBER(N / 10);
  CALL PUT_CHAR('0' + N MOD 10);
END PUT_NUMBER;

PUT_CHAR: PROCEDURE (C);
  DECLARE C BYTE, TTY(7) WORD BASED "F000";
  DO WHILE ¬TTY(0)$(1:2); END;          /* until the console is ready */
  TTY(2) = C;
END PUT_CHAR;
