/* Each line marked ! has one fault, and must give one message. */
M: MAIN PROCEDURE;
  DECLARE (X, A(3)) WORD, B BYTE, D DOUBLE, P POINTER TO BYTE, F(7) BIT(1);
  DECLARE K WORD CONSTANT (9), T(1) WORD BASED "C000", U("10") MICRO;
  SUB: PROCEDURE (N); DECLARE N WORD; END;
L: X = A;                     /* ! */
  X = X(1);                   /* ! */
  X = L;                      /* ! */
  X = SUB(1);                 /* ! */
  X = NOP;                    /* ! */
  X = U(1);                   /* ! */
  X = ABS;                    /* ! */
  X = CARRY(1);               /* ! */
  X = PRTNUM(X);              /* ! */
  X = @K;                     /* ! */
  X = @T(1);                  /* ! */
  X = @F(1);                  /* ! */
  X = @SUB;                   /* ! */
  X = D$(1:0);                /* ! */
  X = P@$(1:0);               /* ! */
  X = X$(K:8);                /* ! */
  X = X$(4 * 4 + 1:X);        /* ! */
  X = X$(X:-1);               /* ! */
  X = 1 + IF X THEN 1 ELSE 2; /* ! */
  X = IF X THEN 1;            /* ! */
  X = 1 + X := 2;             /* ! */
  X = (X) := 2;               /* ! */
  X = B := 2;                 /* ! */
  X = K := 2;                 /* ! */
  X = (1 + ;                  /* ! */
  X = LOST(1, A)@$(1:1) + LOST;  /* ! */
  CALL SUB(A + 1);            /* ! */
  CALL SUB(T);                /* ! */
  CALL SUB(1, 2);             /* ! */
  CALL SUB();                 /* ! */
  CALL X;                     /* ! */
  K = 1;                      /* ! */
  A = 1;                      /* ! */
  SUB = 1;                    /* ! */
  B += 1;                     /* ! */
  X$(1:1) += 1;               /* ! */
END M;
