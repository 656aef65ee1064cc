/* Each line marked ! has one fault, and must give one message. */
M: MAIN PROCEDURE;
  DECLARE X WORD, LOOP LITERALLY '1 + BACK', BACK LITERALLY 'LOOP', BAD LITERALLY '1 %';
  X = 1 % 2;              /* ! */
  X = 12AB;               /* ! */
  X = 4294967296;         /* ! */
  X = 99999999999999999999999999999;  /* ! */
  X = "";                 /* ! */
  X = "(5)1";             /* ! */
  X = "1(2)";             /* ! */
  X = "1 2";              /* ! */
  X = "(1)12";            /* ! */
  X = "000000001";        /* ! */
  X = '';                 /* ! */
  X = 'ABCDE';            /* ! */
  X = 'AB;                /* ! */
  X = X MOD"F";           /* ! */
  X = 'A'MOD X;           /* ! */
  X = X > = 1;            /* ! */
  X = LOOP;               /* ! */
  X = BAD;                /* ! */
  X = 1 § 2;              /* ! */
  /* this comment has no end !
END M;
