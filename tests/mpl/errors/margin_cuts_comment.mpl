/* ERROR line 1: the margin leaves this comment without an end $| */
M: MAIN PROCEDURE; END M;
