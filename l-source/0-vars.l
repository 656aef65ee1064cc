PRGSTART

/+ ML/I: THE MACHINE-INDEPENDENT LOGIC +/

//ML/I copies text, and replaces the constructions that it recognises. MAIN is the scan,//
//and the place to start reading. All that grows lies in one workspace, as two stacks://
//                                                                                     //
//    LOCLPT  the heads of the local hash chains                       forwards stack  //
//    CLASPT  a switch for each character                                    |         //
//    FLORPT  the floors                                                     |         //
//            global definitions, and the texts of C variables               |         //
//    HEAPPT  room for more of those                                         |         //
//    PVARPT  P variables                     these move up when             |         //
//    CVARPT  C variables                     something below them           |         //
//    BASEPT  source text, then values        needs more room                V         //
//    FFPT    free                                                                     //
//    LFPT    local definitions, labels, calls and frames                    ^         //
//    ENDPT                                                            backwards stack //
//                                                                                     //
//A text is given by two pointers, the second just beyond it. A length is in storage units.//

SECTION VARS,//Variables//

/+ THE STATE OF THE SCAN +/

//A piece of text, and the call that it is collecting or performing. To start another piece//
//is to stack this block, and the stacked copy is called a frame.//
BLOCKDEC SDB,//Scan description//
BLOCKDEC EDB,//All of it is put by in ERBLOC while a message looks at the frames//
	//The frame of the piece that is waiting for this one.//
	DEC FRAMPT
	//0 source text, 1 replacement text, 2 argument of an operation macro or insert,//
	//3 inserted argument, 4 inserted delimiter.//
	DEC ROLE INIT 0
	//The frame whose call supplied the text, and which argument or delimiter it is.//
	DEC FROMPT
	DEC PARTNO
	//The start of the text, the point of scan and the end. Source text ends where reading has got to.//
	DEC BEGPT
	DEC POSPT
	DEC LIMPT
	//The line count at a point is this, plus the newlines between BEGPT and that point.//
	DEC LINECT INIT 1
	//The frame whose call supplies arguments and T variables, or NULLPT.//
	DEC OWNPT INIT NULLPT
	//The latest label passed, and the local changes that a protected insert has set aside.//
	DEC LABLPT INIT NULLPT
	DEC ASIDPT INIT NULLPT
	//The label being sought, or 0, and where it was asked for.//
	DEC SOUGHT INIT 0
	DEC SEEKPT
	DEC SEEKLN
	//Whether the value of the piece is gathered on the forwards stack, or is output.//
	DEC GATHSW INIT FALSE

	//The name of the call, the point after its first atom, and LINECT there.//
	DEC NAMEPT
	DEC CALLPT
	DEC CALLLN
	//Its argument vector, and the number of arguments.//
	DEC MARKPT
	DEC NARGS
	//For an operation macro or insert: where the values of its arguments start and where//
	//the latest starts, from BASEPT; which that is; a number kept from an earlier one;//
	//and how to go on.//
	DEC VALOFF
	DEC ARGOFF
	DEC ARGNO
	DEC SAVED
	DEC LINKPT
ENDBLOCK EDB
ENDBLOCK SDB

	//Whether the present piece is performing its call.//
	DEC BUSYSW INIT FALSE
	//VALOFF and ARGOFF as pointers, the end of the latest value, and a place in it.//
	DEC VALPT
	DEC ARGPT
	DEC STOPPT
	DEC SCANPT
	//Calls performed, and calls of defined macros in progress.//
	DEC INVOCT INIT 0
	DEC DEPTH INIT 0

/+ COLLECTING A CONSTRUCTION +/

//Nothing is evaluated meanwhile, so these need no stacking.//
	//How many constructions are open, the last one stacked, and what the innermost expects.//
	DEC NEST INIT 0
	DEC NESTPT
	DEC WANTPT
	//Whether the outermost is to be performed. If not, whether to copy text and delimiters.//
	DEC HOLDSW
	DEC COPYTX
	DEC COPYDL
	//The start of the text that has been passed and not yet copied.//
	DEC RUNPT
	//The kinds of name that count run from LOWEST to LEVEL.//
	DEC LOWEST
	DEC LEVEL
	//What an atom may start, and what is being watched for: 1 a name, 2 a delimiter, 3 either.//
	DEC USESW
	DEC WATCSW
	//The atom in hand, which ends at POSPT, and its length.//
	DEC ATOMPT
	DEC ATOMLN
	//The best name and the best delimiter there, and their ends. The delimiter's successor.//
	DEC BESTPT
	DEC BENDPT
	DEC DELPT
	DEC DENDPT
	DEC AFTER
	//The end of a match, and of an atom beyond the first.//
	DEC MENDPT
	DEC AENDPT

/+ DEFINITIONS +/

BLOCKDEC HDB,//The head of a definition//
	//0 stop marker, 1 skip, 2 insert, 3 macro, 4 warning marker.//
	DEC KIND
	//How many of its calls are in progress.//
	DEC USES
	//The LEVEL inside it.//
	DEC INSIDE
	//              ACTION                  DETAIL                    //
	//    macro     0                       its number of T variables //
	//    operation see MACNAMES            the kind that it concerns //
	//    insert    0                       1 if it is protected      //
	//    skip      1 for option T          1 for option D            //
	DEC ACTION
	DEC DETAIL
	//Its replacement text, from the start of the definition.//
	DEC TEXOFF
	DEC TEXLEN
	//The room that a successor may take over, or 0.//
	DEC SIZE
ENDBLOCK HDB

	DEC DEFPT
	DEC NODEPT
	DEC PARTPT
	DEC TIE
	DEC GLOBSW
	DEC SERIAL INIT 0
	//The latest local change in force, and the latest undone.//
	DEC ENVPT
	DEC UNDOPT
	//A cell that is not NULLPT while there is a local warning marker. Whether there is a global one.//
	DEC WARNPT
	DEC WARNSW INIT FALSE
	//The head of a chain, a cell in it, and the name which that points at.//
	DEC HEADPT
	DEC CELLPT
	DEC OLDPT
	DEC FRSTSW

/+ READING A STRUCTURE REPRESENTATION +/

	DEC TOKEN
	DEC TOKGAP
	DEC BUILPT
	DEC LOOSPT
	DEC LISTPT
	DEC PLACPT
	DEC NDELS
	DEC FORKSW
	DEC PLANSW
	//A delimiter being compared with another: its next part, the spaces that it needs, and//
	//whether it takes more. The second block is the other delimiter.//
BLOCKDEC ONE,//One delimiter//
	DEC THISPT
	DEC THISN
	DEC THISSW
ENDBLOCK ONE
BLOCKDEC TWO,//The other//
	DEC THATPT
	DEC THATN
	DEC THATSW
ENDBLOCK TWO

/+ EXPRESSIONS AND VARIABLES +/

	//The value so far is TOTAL, joined by the operator JOINER to FACTOR.//
	DEC TOTAL
	DEC JOINER
	DEC FACTOR
	DEC OPER
	DEC DIGIT
	DEC SIGNSW
	DEC HUGESW
	//The flag of an insert; the first letter of an operand; the letter being obeyed; its variable.//
	DEC FLAGPT
	DEC FRSTPT
	DEC LETPT
	DEC VARPT
	DEC ASISSW
	DEC CVNUM INIT 0
	DEC CRANGE

//The S variables, in the order that they have below SVEC.//
BLOCKDEC SVB,//S24 down to S1//
	//S24 to S21: files at the start of a line; the stream to go on with; output files.//
	DEC SFRESH INIT 15
	DEC SNEXT INIT 1
	DEC SALSO INIT 0
	DEC SFILES INIT 1
	//S20 to S16: listing; output line; final reports; translation of input.//
	DEC SLIST INIT 0
	DEC SOUTLN INIT 0
	DEC SFINAL INIT 0
	DEC SINTO INIT 0
	DEC SFROM
	DEC S15 INIT 0
	DEC S14 INIT 0
	DEC S13 INIT 0
	//S12 and S10: lines left for the debugging file; input stream.//
	DEC SQUOTA INIT 500
	DEC S11 INIT 0
	DEC STREAM INIT 1
	DEC S09 INIT 0
	DEC S08 INIT 0
	DEC S07 INIT 0
	//S6 to S1: extra letter; errors; bare notes; quiet markers; source line; startlines.//
	DEC SEXTRA
	DEC SERROR INIT 0
	DEC SBARE INIT 0
	DEC SQUIET INIT 0
	DEC SLINE INIT 0
	DEC SSTART INIT 0
ENDBLOCK SVB

/+ FILES +/

	DEC NINS INIT 0
	DEC INFILE
	DEC STRMPT
	DEC ASKED
	DEC BYTE
	//The line count at LIMPT, in source text.//
	DEC SRCLIN INIT 1
	//Whether the input is at the start of a line; has ended; needs nothing but its next byte.//
	DEC LINESW INIT TRUE
	DEC OVERSW INIT FALSE
	DEC QUIKSW INIT FALSE

	//A bit for each output file that was given, and for each that is being written.//
	DEC GIVEN INIT 0
	DEC CHOSEN INIT 0
	DEC NOUTS INIT 0
	DEC FILENO
	DEC FILEPT
	DEC BIT
	//Whether the output is at the start of a line, and whether S24 has yet to be told.//
	DEC FRSHSW INIT TRUE
	DEC WROTSW INIT FALSE
	//The listing file, or 0.//
	DEC LISTER INIT 0

	DEC DEBUG INIT 2
	DEC COLUMN INIT 0
	DEC METRSW INIT TRUE
	DEC FATLSW INIT FALSE
	DEC FORMPT
	DEC FENDPT
	DEC SHOWPT
	DEC SENDPT
	DEC NUMB2
	DEC WALKPT
	DEC WALKER

	//The command line: whether it is being read; for which time; whether options may still come;//
	//the workspace asked for, or 0.//
	DEC BOOTSW INIT TRUE
	DEC PASS
	DEC OPTSW
	DEC WORDS INIT 0

/+ THE WORKSPACE +/

BLOCKDEC DIB,//Set before BEGIN//
	DEC ENDPT
	DEC PVARPT
	DEC LFPT
	DEC PVNUM
	DEC GLBWSW
ENDBLOCK DIB

	DEC FFPT
	DEC LOCLPT
	DEC CLASPT
	DEC FLORPT
	DEC HEAPPT
	DEC CVARPT
	DEC BASEPT
	DEC GAP
	DEC NEWPT

/+ GENERAL +/

	//The text and the number that most subroutines work on.//
	DEC TEXPT
	DEC TENDPT
	DEC NUMBER
	//Scratch.//
	DEC ONEPT
	DEC TWOPT
	DEC TOPPT
	DEC TEMP
	DEC COUNT
	//L allows no constant on the left of a comparison.//
	DEC ZERO INIT 0

	//What L and the MD-logic expect.//
	DEC PARPT
	DEC PARNM
	DEC PARSW
	DEC TEMPT
	DEC DBUGPT
	DEC CHANPT
	DEC CHLINK
	DEC IDPT
	DEC IDLEN
	DEC SPT
	DEC MEVAL
	DEC OP1
	DEC OPSW
	DEC OFFSET
	DEC HTABPT
	DEC HASHPT INIT AD(GHSHTB)PT
	DEC SVARPT INIT AD(SVEC)PT

ENDSECT VARS
