; The LOWL machine on the 8080: the routines that mappings/lowl/i8080/statements.ml1 calls.
; The program and the module follow this text, and cpm.asm ends it.
;
; Each keeps HL and C unless its statement may change them, and is free with the rest.

DEPTH	SET	0			; the program and the module count their subroutines here

	ORG	100H
	JMP	START

B_REGISTER:
	DW	0

; ---- The restarts. The start-up code points RST 1 to 6 at these. ----

FETCH	EQU	1
FOLLOW	EQU	2
BASE	EQU	3
INDEX	EQU	4
SIGNED	EQU	5
UNSIGNED EQU	6
RESTARTS:
	DW	DO_FETCH, DO_FOLLOW, DO_BASE, DO_INDEX, DO_SIGNED, DO_UNSIGNED

DO_FETCH:				; DE = the word at DE
	XCHG! MOV A,M! INX H! MOV H,M! MOV L,A! XCHG
	RET
DO_BASE:				; B = the word at DE
	RST	FETCH
	XCHG! SHLD B_REGISTER! XCHG
	RET
DO_INDEX:				; B = B + HL, and HL = the word there
	XCHG! LHLD B_REGISTER! DAD D! SHLD B_REGISTER
DO_FOLLOW:				; HL = the word at HL
	MOV	A,M! INX H! MOV H,M! MOV L,A
	RET

; Compare HL with DE: zero if equal, carry if less, sign if greater.
DO_SIGNED:
	MOV	A,H! XRA D! JP DO_UNSIGNED
	MOV	A,D! CMP H		; with unlike signs, the unsigned order is the wrong way round
	JMP	ORDER
DO_UNSIGNED:
	MOV	A,H! SUB D! JNZ ORDER
	MOV	A,L! SUB E
ORDER:	RZ
	SBB	A! ADI 80H
	RET

; ---- Loads, stores and arithmetic ----

LOWER_B:				; B = B - the word at DE
	PUSH	H
	LHLD	B_REGISTER! CALL SUBTRACT
	JMP	SET_B
RAISE_B:				; B = B + DE, and DE = B
	PUSH	H
	LHLD	B_REGISTER! DAD D
SET_B:	SHLD	B_REGISTER! XCHG
	POP	H
	RET
INDEX_C:				; B = B + DE, and C = the character there
	CALL	RAISE_B
	LDAX	D! MOV C,A
	RET

STORE:					; HL goes where the word at DE points
	RST	FETCH
	MOV	A,L! STAX D! INX D
	MOV	A,H! STAX D
	RET

SUBTRACT:				; HL = HL - the word at DE
	LDAX	D! MOV B,A! INX D
	MOV	A,L! SUB B! MOV L,A
	LDAX	D! MOV B,A
	MOV	A,H! SBB B! MOV H,A
	RET
BOTH:	MOV	A,L! ANA E! MOV L,A
	MOV	A,H! ANA D! MOV H,A
	RET
EITHER:	MOV	A,L! ORA E! MOV L,A
	MOV	A,H! ORA D! MOV H,A
	RET

MULTIPLY:				; HL = HL * DE, and DE = the high half of the product
	PUSH	B
	MOV	B,H! MOV C,L
	LXI	H,0
	MVI	A,16
TIMES:	DAD	H			; DE and HL shift left together
	PUSH	PSW
	MOV	A,E! RAL! MOV E,A
	MOV	A,D! RAL! MOV D,A
	JNC	TIMED
	DAD	B! JNC TIMED
	INX	D
TIMED:	POP	PSW
	DCR	A! JNZ TIMES
	POP	B
	RET

PRODUCT:
	LXI	D,v_MDVAL! RST FETCH
	CALL	MULTIPLY
	XCHG! SHLD v_MDLEN! XCHG
	RET

QUOTIENT:				; the dividend shifts out of DE into HL, and the quotient into DE
	PUSH	B
	XCHG! LXI H,0
	MVI	C,16
SHIFT:	XCHG! DAD H! XCHG
	MOV	A,L! RAL! MOV L,A
	MOV	A,H! RAL! MOV H,A
	PUSH	D
	LXI	D,v_MDVAL! PUSH H! CALL SUBTRACT
	POP	D! JNC GOES
	XCHG! POP D! JMP SHIFTED
GOES:	POP	D! INX D
SHIFTED:
	DCR	C! JNZ SHIFT
	SHLD	v_MDLEN! XCHG
	POP	B
	RET

; ---- Tests and jumps ----

COMPARE_C:				; with the character that the word at DE points at
	RST	FETCH
	XCHG! MOV A,C! CMP M! XCHG
	RET

ALPHANUMERIC:				; carry if C is a letter, the code in S6 or a digit
	MOV	A,C! ORI 'a' - 'A'! SUI 'a'! CPI 26! RC
	LHLD	v_MDS6PT
	MOV	A,M! INX H! XRA C! ORA M! SUI 1! RC
DIGIT:					; carry if C is a digit, with its value in HL
	MOV	A,C! SUI '0'! MOV L,A! MVI H,0! CPI 10
	RET

SWITCH:					; takes the case that the word at DE numbers
	RST	FETCH
	XTHL
	MOV	A,E! SUB M! INX H
	MOV	A,D! SBB M! INX H
	JC	SELECT
	POP	H! JMP x_lost
SELECT:	DAD	D! DAD D! RST FOLLOW
	XTHL
	RET

; ---- The stacks ----

PUSH_NUMBER:
	XCHG! LHLD v_FFPT
	MOV	M,E! INX H! MOV C,D! JMP PUSH_LAST
PUSH_C:	LHLD	v_FFPT
PUSH_LAST:
	MOV	M,C! INX H! SHLD v_FFPT
	XCHG! LHLD v_LFPT
	JMP	CHECK_ROOM
PUSH_BACK:
	XCHG! LHLD v_LFPT
	DCX	H! MOV M,D! DCX H! MOV M,E! SHLD v_LFPT
	XCHG! LHLD v_FFPT! XCHG
CHECK_ROOM:				; DE is FFPT and HL is LFPT
	MOV	A,E! SUB L! MOV A,D! SBB H! RC
	POP	H! JMP l_ERLSO

POP_BACK:
	LHLD	v_LFPT
	MOV	E,M! INX H! MOV D,M! INX H! SHLD v_LFPT
	XCHG
	RET

; ---- Moves: HL bytes, from where the word at BC points to where that at DE does ----

PREPARE:				; BC = the count, HL = from, DE = to
	RST	FETCH
	PUSH	H! MOV H,B! MOV L,C! RST FOLLOW
	POP	B
	RET

FORWARDS:
	CALL	PREPARE
UPWARD:	MOV	A,B! ORA C! RZ
	MOV	A,M! STAX D
	INX	H! INX D! DCX B
	JMP	UPWARD

BACKWARDS:
	CALL	PREPARE
	DAD	B! XCHG! DAD B! XCHG
DOWNWARD:
	MOV	A,B! ORA C! RZ
	DCX	H! DCX D! DCX B
	MOV	A,M! STAX D
	JMP	DOWNWARD

