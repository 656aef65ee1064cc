M: MAIN PROCEDURE;
  DECLARE (X, Y) WORD, TTY(7) WORD BASED "F000";
  TTY(2) = '!'; Y = 0;
  X = 1 +
    2 / Y
    + 3;
END M;
