/* ERROR line 4: EOF comes within a procedure (8.3.7) */
M: MAIN PROCEDURE;
  BEGIN; DO;
EOF
N: PROCEDURE; END N;
