/* $H adds the load records, and $A the names as each block declares them. */
M: MAIN PROCEDURE;
  DECLARE X WORD;
  X = 300;
END M;
