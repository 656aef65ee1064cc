/* ERROR line 6: A stands for a million empty statements */
M: MAIN PROCEDURE;
  DECLARE A LITERALLY 'B B B B B B B B B B', B LITERALLY 'C C C C C C C C C C', C LITERALLY 'D D D D D D D D D D',
    D LITERALLY 'E E E E E E E E E E', E LITERALLY 'F F F F F F F F F F', F LITERALLY 'G G G G G G G G G G',
    G LITERALLY ';';
  A
END M;
