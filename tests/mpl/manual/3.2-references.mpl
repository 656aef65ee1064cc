/* Subscripts, pointers and fields, on each kind of storage. */
M: MAIN PROCEDURE;
  DECLARE (PUT, ROW) EXTERNAL PROCEDURE;
  DECLARE (A, B(2)) WORD, (X(1), Y) POINTER TO WORD, D DOUBLE, FAR(1) POINTER TO BYTE BASED "C000";
  DECLARE E WORD EXTERNAL, F WORD BASED "C100", K WORD CONSTANT ("1234"), KS WORD CONSTANT (1, "F0F0");
  A = 5; B(0) = 10; B(1) = 11; B(2) = 12; X(0) = @A; X(1) = @B(0); Y = @B;
  CALL PUT(X(0)@); CALL PUT(Y@(1)); CALL ROW(X(1)@(2));  /* => 5 11 12 */
  D = 65537; FAR(D) = @D; CALL PUT(B(D)); CALL PUT(Y@(D)); CALL ROW(FAR(1)@(3));  /* => 11 11 1 */
  E = 0; F = -1; E$(4:12) = 9; F$(8:4) = 0;
  CALL PUT(E$(4:12)); CALL PUT(F$(12:0)); CALL PUT(K$(4:8)); CALL ROW(KS(1)$(8:8));  /* => 9 15 2 240 */
  CALL PUT(F$(4:4) := 65536 + 31); CALL PUT(F$(8:4)); CALL PUT(F := 3); F += 4; CALL ROW(F);  /* => 31 15 3 7 */
  Y$(1:1) = Y$(1:1); CALL PUT(Y@); CALL PUT(A$(0:3)); CALL ROW(A$(D:D + 1));  /* => 10 0 1 */
END M;
