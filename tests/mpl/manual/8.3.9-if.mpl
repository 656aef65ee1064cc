/* An ELSE belongs to the nearest IF, and truth is the lowest bit. */
M: MAIN PROCEDURE;
  DECLARE (PUT, ROW) EXTERNAL PROCEDURE;
  DECLARE (I, Y) WORD;
  DO I = 0 TO 7;
    Y = 0;
    IF I$(1:2) THEN
      IF I$(1:1) THEN
        IF I THEN Y = 1;
        ELSE Y = 2;
      ELSE;
    ELSE Y = 3;
    CALL PUT(Y);
  END;
  IF 65536 THEN Y = 4; ELSE IF -65537 THEN Y = 5;
  CALL ROW(Y);  /* => 3 3 3 3 0 0 2 1 5 */
END M;
