PRGSTART
/+ THE PRIMES BELOW 100, BY THE SIEVE OF ERATOSTHENES +/
// Run it with: mli run examples/sieve.l //

SECTION VARS, // A name that ends in PT is a pointer. The others here are numbers //

	DEC FFPT		// the start of the free workspace, set before BEGIN //
	DEC LFPT		// and its end //
	DEC MEVAL		// what MDCONV turns into digits //
	DEC IDPT		// the text that OUTPUTID writes //
	DEC IDLEN		// and its length //

	DEC LIMIT INIT 100
	DEC NUMBER		// the one that is being tried //
	DEC STRIDE		// the room that NUMBER flags take //
	DEC FLAGPT		// NUMBER's flag //
	DEC MULTPT		// a multiple's flag //

ENDSECT VARS

SECTION DELS, // Constant data //

[NEWLIN]	DC '$'

ENDSECT DELS

SECTION MAIN, // The code //

	// Stack a flag for each number from 2. It stays TRUE until a factor is found. //
[BEGIN]	SET FLAGPT = FFPT
	SET NUMBER = 2
[FILL]	STACK TRUE(SW) ON FSTACK
	SET NUMBER = NUMBER + 1
	IF LIMIT GR NUMBER THEN GO TO FILL

	SET NUMBER = 2
[TRY]	IF IND(FLAGPT)SW = TRUE THEN
		CALL PRINT
		CALL STRIKE
	END
	SET NUMBER = NUMBER + 1
	SET FLAGPT = FLAGPT + OF(LSW)
	IF FLAGPT NE FFPT THEN GO TO TRY
	GO TO MDHALT

	// STACK comes here if the workspace is full. //
[ERLSO]	PRTEXT[There is no room for the sieve$]
	GO TO MDABRT

// Strikes out the multiples of NUMBER. //
SUBROUTINE STRIKE
	SCALE NUMBER BY OF(LSW) GIVING STRIDE
	SET MULTPT = FLAGPT
[NEXT]	SET MULTPT = MULTPT + STRIDE
	IF MULTPT GE FFPT THEN RETURN FROM STRIKE
	SETSW IND(MULTPT)SW = FALSE
	GO TO NEXT
ENDSUB

// Writes NUMBER on a line of its own. //
SUBROUTINE PRINT
	SET MEVAL = NUMBER
	CALL MDCONV
	OUTPUTID
	SET IDPT = AD(NEWLIN)PT
	SET IDLEN = OF(LCH)
	OUTPUTID
	RETURN FROM PRINT
ENDSUB

ENDSECT MAIN

PRGEND
