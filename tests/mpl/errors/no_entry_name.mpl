/* ERROR line 2: the colon is missing */
M MAIN PROCEDURE;
  DECLARE X WORD;
  P: PROCEDURE; X = 1; END;
END M;
