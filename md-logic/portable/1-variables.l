/-MD-/PRGSTART
/+ THE PORTABLE MD-LOGIC +/
// Every L and LOWL program is joined to this module, which needs only the fourteen primitives //
// of its target. docs/md-logic.md lists both. A primitive leaves its result in MDVAL. //

SECTION VARS, // VARIABLES //

	// These belong to the program, as do MDVAL, MDPT, MDLEN and MDS6PT. //
	DEC FFPT
	DEC LFPT
	DEC IDPT
	DEC IDLEN
	DEC SPT
	DEC MEVAL
	DEC OP1
	DEC OPSW
	DEC HASHPT
	DEC HTABPT
	DEC SVARPT

	DEC PARNM
	DEC PARPT
	DEC PARSW

	// The storage, from low addresses to high. //
	DEC TABPT	// a record for each file, then the buffers //
	DEC ARGPT	// the characters of the latest argument //
	DEC WORKPT	// the workspace. MDCONV's digits end here //
	DEC TOPPT	// the end of the storage //
	DEC BUFSIZ	// the bytes in a buffer //

	DEC FILE	// the file in hand //
	DEC FILEPT	// and its record //
	DEC BYTEPT	// a place in its buffer //
	DEC LATEST	// the byte that READ was last given //

	DEC TEXTPT	// walks through a text //
	DEC STOPPT	// up to here //
	DEC NUMBER	// a count or a result in the making //
	DEC SPARE	// any value, for a few statements //
	DEC NEGSW	// whether a result is negative //
	DEC STATUS	// the exit status //

ENDSECT VARS

SECTION DELS, // DATA //

[CSTOP]	DC STOPCODE

	// The S variables of a LOWL program, from S24 down to S1. //
	DC 15, 1, 0, 1, 0, 0, 0, 0, -1, 0, 0, 0, 500, 0, 1, 0, 0, 0
[SIXTH]	DC -1
[FIFTH]	DC 0, 0, 0, 0, 0
[SVEC]	DC 24

ENDSECT DELS
