
// The start-up code, the moves and the primitives of the MD-logic, for Linux on AArch64.
// mappings/lowl/aarch64/statements.ml1 says what the registers hold.

	.set	SYS_OPENAT, 56
	.set	SYS_CLOSE, 57
	.set	SYS_LSEEK, 62
	.set	SYS_READ, 63
	.set	SYS_WRITE, 64
	.set	SYS_EXIT, 93
	.set	SYS_MMAP, 222
	.set	CURRENT_FOLDER, -100
	.set	CREATING, 01101		// O_WRONLY, O_CREAT, O_TRUNC
	.set	LAZY, 0x4022		// MAP_PRIVATE, MAP_ANONYMOUS, MAP_NORESERVE
	.set	READ_AND_WRITE, 3
	.set	BUFFER_SIZE, 32768

	.macro	access operation, register, variable
	adrp	x9, \variable
	\operation \register, [x9, :lo12:\variable]
	.endm

	.macro	kernel number
	mov	x8, \number
	svc	0
	.endm

	.section .note.GNU-stack, "", %progbits
	.section .rodata
complaint:
	.ascii	"Cannot get a workspace\n"
	.set	COMPLAINT_SIZE, . - complaint

// ---- Start-up ----

	.text
	.globl	_start
_start:
	mov	x21, sp			// the argument count is here, and the arguments above it
	mov	x1, 1 << 30
1:	mov	x0, 0			// pages cost nothing until touched, but addresses may be rationed
	mov	x2, READ_AND_WRITE
	mov	x3, LAZY
	mov	x4, -1
	mov	x5, 0
	kernel	SYS_MMAP
	tbz	x0, 63, 2f
	lsr	x1, x1, 1
	cmp	x1, 1 << 20
	b.hs	1b
	mov	x0, 2
	ldr	x1, =complaint
	mov	x2, COMPLAINT_SIZE
	kernel	SYS_WRITE
	mov	x0, 255
	b	end_process
2:	access	str, x0, v_MDPT
	access	str, x1, v_MDLEN
	mov	x0, BUFFER_SIZE
	bl	md_MDBOOT
	b	l_BEGIN

// Sets the flags to "higher" unless C is a digit, a letter or the code in S6.
test_alphanumeric:
	access	ldr, x1, v_MDS6PT
	ldr	x1, [x1]
	sub	w2, w20, '0'
	orr	w3, w20, 'a' - 'A'
	sub	w3, w3, 'a'
	cmp	x20, x1
	ccmp	w2, 9, 0, ne
	ccmp	w3, 'z' - 'a', 0, hi
	ret

// ---- Moves: x0 bytes from x1 to x2 ----
// One that runs into its own result must repeat it, and so goes byte by byte.

move_forwards:
	sub	x3, x2, x1
	cmp	x3, 8
	b.lo	2f
1:	cmp	x0, 8
	b.lo	2f
	ldr	x3, [x1], 8
	str	x3, [x2], 8
	sub	x0, x0, 8
	b	1b
2:	cbz	x0, 3f
	ldrb	w3, [x1], 1
	strb	w3, [x2], 1
	sub	x0, x0, 1
	b	2b
3:	ret

move_backwards:
	sub	x3, x1, x2
	cmp	x3, 8
	b.lo	2f
1:	cmp	x0, 8
	b.lo	2f
	sub	x0, x0, 8
	ldr	x3, [x1, x0]
	str	x3, [x2, x0]
	b	1b
2:	cbz	x0, 3f
	sub	x0, x0, 1
	ldrb	w3, [x1, x0]
	strb	w3, [x2, x0]
	b	2b
3:	ret

// ---- Primitives. The kernel reports a failure as they do, by a negative number. ----

find_argument:
	ldr	x1, [x21]
	cmp	x0, x1
	b.hs	1f
	add	x0, x0, 1
	ldr	x0, [x21, x0, lsl 3]
	ret
1:	mov	x0, 0
	ret

open_file:
	mov	x2, CREATING
	mul	x2, x2, x0
	mov	x0, CURRENT_FOLDER
	access	ldr, x1, v_MDPT
	mov	x3, 0666
	kernel	SYS_OPENAT
	ret

read_file:
	access	ldr, x1, v_MDPT
	access	ldr, x2, v_MDLEN
	kernel	SYS_READ
	ret

write_file:
	access	ldr, x1, v_MDPT
	access	ldr, x2, v_MDLEN
	kernel	SYS_WRITE
	ret

rewind_file:
	mov	x1, 0
	mov	x2, 0
	kernel	SYS_LSEEK
	ret

close_file:
	kernel	SYS_CLOSE
	ret

end_process:
	kernel	SYS_EXIT
