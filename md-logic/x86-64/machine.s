
# The start-up code, the moves and the primitives of the MD-logic, for Linux on x86-64.
# mappings/lowl/x86-64/statements.ml1 says what the registers hold.

	.set	SYS_READ, 0
	.set	SYS_WRITE, 1
	.set	SYS_OPEN, 2
	.set	SYS_CLOSE, 3
	.set	SYS_LSEEK, 8
	.set	SYS_MMAP, 9
	.set	SYS_EXIT, 60
	.set	CREATING, 01101		# O_WRONLY, O_CREAT, O_TRUNC
	.set	LAZY, 0x4022		# MAP_PRIVATE, MAP_ANONYMOUS, MAP_NORESERVE
	.set	READ_AND_WRITE, 3
	.set	BUFFER_SIZE, 32768

	.section .note.GNU-stack, "", @progbits
	.section .rodata
is_alphanumeric:			# a byte for each of the 65536 codes
	.org	is_alphanumeric + '0'
	.fill	10, 1, 1
	.org	is_alphanumeric + 'A'
	.fill	26, 1, 1
	.org	is_alphanumeric + 'a'
	.fill	26, 1, 1
	.org	is_alphanumeric + 65536
complaint:
	.ascii	"Cannot get a workspace\n"
	.set	COMPLAINT_SIZE, . - complaint

# ---- Start-up ----

	.text
	.globl	_start
_start:
	mov	rbp, rsp		# the argument count is here, and the arguments above it
	mov	r15d, offset program_variables
	mov	esi, 1 << 30
1:	xor	edi, edi		# pages cost nothing until touched, but addresses may be rationed
	mov	edx, READ_AND_WRITE
	mov	r10d, LAZY
	mov	r8, -1
	xor	r9d, r9d
	mov	eax, SYS_MMAP
	syscall
	test	rax, rax
	jns	2f
	shr	esi, 1
	cmp	esi, 1 << 20
	jae	1b
	mov	qword ptr [r15 + v_MDPT], offset complaint
	mov	qword ptr [r15 + v_MDLEN], COMPLAINT_SIZE
	mov	eax, 2
	call	write_file
	mov	eax, 255
	jmp	end_process
2:	mov	[r15 + v_MDPT], rax
	mov	[r15 + v_MDLEN], rsi
	mov	eax, BUFFER_SIZE
	xor	ecx, ecx
	call	md_MDBOOT
	jmp	l_BEGIN

# ---- Moves: rax bytes from rsi to rdi ----
# Most are too short for rep movsb to pay. One that runs into its own result must repeat it, and
# so goes byte by byte.

	.p2align 4
move_forwards:
	mov	rdx, rdi
	sub	rdx, rsi
	cmp	rdx, rax
	jb	2f
	cmp	rax, 16
	jbe	move_few
	movups	xmm1, [rsi + rax - 16]	# the last piece may overlap the one before it
	lea	rdx, [rdi + rax - 16]
1:	movups	xmm0, [rsi]
	movups	[rdi], xmm0
	add	rsi, 16
	add	rdi, 16
	cmp	rdi, rdx
	jb	1b
	movups	[rdx], xmm1
	ret
2:	mov	rcx, rax
	rep movsb
	ret

	.p2align 4
move_backwards:
	mov	rdx, rsi
	sub	rdx, rdi
	cmp	rdx, rax
	jb	2f
	cmp	rax, 16
	jbe	move_few
	movups	xmm1, [rsi]
1:	movups	xmm0, [rsi + rax - 16]
	movups	[rdi + rax - 16], xmm0
	sub	rax, 16
	cmp	rax, 16
	ja	1b
	movups	[rdi], xmm1
	ret
2:	mov	dl, [rsi + rax - 1]
	mov	[rdi + rax - 1], dl
	dec	rax
	jnz	2b
	ret

# Up to 16 bytes, as two pieces that are both read before either is written.
	.macro	move_ends size, first, last
	cmp	eax, \size
	jb	1f
	mov	\first, [rsi]
	mov	\last, [rsi + rax - \size]
	mov	[rdi], \first
	mov	[rdi + rax - \size], \last
	ret
1:
	.endm
move_few:
	move_ends 8, rcx, rdx
	move_ends 4, ecx, edx
	move_ends 2, cx, dx
	move_ends 1, cl, dl
	ret

# ---- Primitives. The kernel reports a failure as they do, by a negative number. ----

find_argument:
	cmp	rax, [rbp]
	jae	1f
	mov	rax, [rbp + 8 + 8 * rax]
	ret
1:	xor	eax, eax
	ret

open_file:
	imul	esi, eax, CREATING
	mov	rdi, [r15 + v_MDPT]
	mov	edx, 0666
	mov	eax, SYS_OPEN
	syscall
	ret

read_file:
	mov	edi, SYS_READ
	jmp	1f
write_file:
	mov	edi, SYS_WRITE
1:	mov	rsi, [r15 + v_MDPT]
	mov	rdx, [r15 + v_MDLEN]
	jmp	call_kernel

rewind_file:
	mov	edi, SYS_LSEEK
	xor	esi, esi
	xor	edx, edx
	jmp	call_kernel

close_file:
	mov	edi, SYS_CLOSE
	jmp	call_kernel

end_process:
	mov	edi, SYS_EXIT
call_kernel:				# call number edi, with A as its first argument
	xchg	rax, rdi
	syscall
	ret
