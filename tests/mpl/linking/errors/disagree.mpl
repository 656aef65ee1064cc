/* Linked with disagree_part.mpl. Each line marked ! must give one message. */
M: MAIN PROCEDURE;
  DECLARE TABLE(7) WORD EXTERNAL, F EXTERNAL PROCEDURE WORD, G EXTERNAL PROCEDURE;
  CALL G(1);                      /* ! */
END M;
TWICE: PROCEDURE; END;
