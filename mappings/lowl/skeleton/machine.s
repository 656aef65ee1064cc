
# The part of the MD-logic that is written by hand, in the machine's own language. This text is
# copied as it is, after the program and the portable module, and may use their names.
#
# The start-up code must
#   1. set up the stack of return addresses, and note where the arguments are;
#   2. store the address of all the free storage in v_MDPT, and its size in v_MDLEN. The size must
#      be a positive number, of at least 32 buffers;
#   3. load A with the size of a file buffer: 128 on a small machine, 32768 on a large one;
#   4. call md_MDBOOT, as the template for GOSUB would;
#   5. go to l_BEGIN.
#
# Any routines that the templates call belong here too. These are usually the two moves, and the
# primitives that ask the system: MDSARG, MDSOPN, MDSGET, MDSPUT, MDSREW, MDSCLS and MDSEND.
# statements.ml1 says what each does.
