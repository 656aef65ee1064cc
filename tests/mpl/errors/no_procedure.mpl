/* ERROR line 1: a program has at least one procedure (2.2.6) */
