/* This file is in Latin-1: é. */
M: MAIN PROCEDURE;
  DECLARE (PUT, ROW) EXTERNAL PROCEDURE;
  CALL PUT(¬1); CALL PUT(1 ¬= 2); CALL ROW('é');  /* => -2 1 233 */
END M;
