/* Letter case, names, blanks, comments and the question mark. */
m: Main Procedure;
  DECLARE (PUT, ROW) EXTERNAL PROCEDURE;
  declare (#2152, _x, rate_of_pay, Rate_Of_Pa, a#1, eof) word;
  #2152=1;_X=2;RATE_OF_PAY=3;rate_of_pa=4;A#1/**/=/* ; */5;
  call put(#2152+_x); call put(Rate_Of_Pay); call row(RATE_OF_PA*a#1);  /* => 3 3 20 */
  _x = 6 ? the rest is not read: ' /* $| "
    + 1;
  /* ? is nothing here, /* comments do not nest, and ** or / do not end one **/
  eof = '?'; eof += '/*'; eof := eof - 1;
	call put(_x);call row(eof);  /* => 7 12136 */
end M;
