/* The right margin (Appendix B). The stroke cuts its own line too, so the end of its
   comment is on the next.                             $|00000020
*/                                                      00000030
M: MAIN PROCEDURE;                                      00000040
  DECLARE (PUT, ROW) EXTERNAL PROCEDURE;
  DECLARE X WORD;                                       '/* $|
  X = 1                                              + 12345
  ;
  X += ¬ ¬ 1                                         + 12345
  ; CALL ROW(X); /* => 4 */
  /* Now the margin is a card's: $! */
  X = 1                                                                      + 12345
  ; CALL ROW(X); /* => 2 */
END M;
