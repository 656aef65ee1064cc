/* ERROR line 3: each line marked ! has one fault, and the other elements of the DECLARE still count. */
M: MAIN PROCEDURE;
  DECLARE A WROD,                       /* ! */
          N LITERALLY '3',
          (LOW, B(-1), C) BYTE,         /* ! */
          SIZE LITERALLY 5,             /* ! */
          D(SIZE) WORD, X, Y, Z) WORD,  /* ! */
          E(N) BYTE;
  A = 1; LOW = B(C); D(1) = E(N);
  E = 1;                                /* ! */
END M;
EOF
P: (MAIN) PROCEDURE; END;               /* ! */
