/* ERROR line 2: a program needs a MAIN procedure (7.1) */
P: PROCEDURE; END;
