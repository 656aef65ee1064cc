/* The manual's own values, and the indicators for DOUBLEs. tests/mpl_expressions.rs tries the rest at random. */
M: MAIN PROCEDURE;
  DECLARE (PUT, ROW) EXTERNAL PROCEDURE;
  DECLARE (X, Y, C, V) WORD, (D, R) DOUBLE;
  CALL PUT(-25 SRA 2); CALL PUT("FFFF" SRA 7); CALL PUT("FA" SLL 1); CALL ROW("8000" SLC 2);  /* => -7 -1 500 2 */
  CALL PUT(X := Y := 7 - 2); CALL ROW((X := 7) + X + 2);  /* => 5 16 */
  CALL PUT(300 MULD 300); CALL PUT(300 * 300); CALL ROW(90000 DIVD 7);  /* => 90000 24464 12857 */
  D = 2147483647;
  R = D + 1; C = CARRY; V = OVERFLOW; CALL PUT(C); CALL ROW(V);  /* => 0 1 */
  R = -R; V = OVERFLOW; CALL PUT(V); X = D DIVD 2; V = OVERFLOW; CALL PUT(V);
  R = X MULD X; V = OVERFLOW; CALL ROW(V);  /* => 1 1 0 */
  X = -1; X += 1; C = CARRY; V = OVERFLOW; CALL PUT(C); CALL PUT(V);
  X = "8000"; Y = ABS(X); V = OVERFLOW; CALL PUT(Y); CALL ROW(V);  /* => 1 0 -32768 1 */
END M;
