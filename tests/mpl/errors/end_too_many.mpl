/* ERROR line 5: an END too many has closed M */
M: MAIN PROCEDURE;
  DECLARE X WORD;
  DO; END; END;
  X = 1;
  X = 2;
END M;
