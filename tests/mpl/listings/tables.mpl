/* $E lists each block's storage, and $D each procedure's names. */
M: MAIN PROCEDURE;
  DECLARE X WORD EXTERNAL, A(9) BIT(4), K BYTE CONSTANT 'AB', T(7) WORD BASED "F000", V BYTE BASED X;
  DECLARE N LITERALLY '1', U("10") MICRO WORD;
  P: PROCEDURE (B, Q) DOUBLE;
    DECLARE B BYTE, Q POINTER TO WORD;
    BEGIN; DECLARE D DOUBLE; END;
    /* $F */
  END P;
  /* $F $E */
L: END M;
