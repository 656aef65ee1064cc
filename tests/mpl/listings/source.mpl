/* C lists code, M drops the numbers, L stops the source, P starts a page. $Z, $U and $ do nothing. */
M: MAIN PROCEDURE;
  DECLARE (A, B) WORD;

  A = 1; /* $c */ B = A; /* $C $M */ A = 2;
  B = 3; /* $M $L */
  B = 4;
  /* $L $P */
  B = 5; ? $L
END M;
/* The end. $P */
