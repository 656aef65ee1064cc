/* User text is data: MCDEF X AS <Y> %A1. ~T1; `q` // $ libLex: mplComment: é
MCSET S10 = 0
*/
MCDEF: MAIN PROCEDURE;
  DECLARE (PUT, ROW) EXTERNAL PROCEDURE;
  DECLARE (MCSET, NL, SL, P1, T1, S10, Bits, r0Fault, L1, K2, WITH) WORD;
  DECLARE TEXT BYTE CONSTANT '%A1.<~T1;`MCGO L0 {x}"é', MCGO LITERALLY 'MCSET + NL';
  MCSET = 1; NL = 2; SL = 3; P1 = 4; T1 = 5; S10 = 6; Bits = 7; r0Fault = 8; L1 = 9; K2 = 10; WITH = 11;
  CALL ROW(MCGO + SL + P1 + T1 + S10 + Bits + r0Fault + L1 + K2 + WITH);  /* => 66 */
  CALL PUT(TEXT(0)); CALL PUT(TEXT(1)); CALL PUT(TEXT(10)); CALL ROW(TEXT(24));  /* => 24 37 96 169 */
  CALL PUT('<'); CALL PUT('`'); CALL PUT('~'); CALL PUT(' '); CALL ROW(')');  /* => 60 96 126 32 41 */
END MCDEF;
