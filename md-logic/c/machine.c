/* The LOWL machine in C, and the primitives of the MD-logic on POSIX.
 * The mapped program and module follow this text, inside run(), and start.c ends it. */

#define _DEFAULT_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

/* LOWL allows labels that nothing goes to. Its unreachable statements may use any address, and
 * its blocks of variables are bounded only by the program's own arithmetic. */
#pragma GCC diagnostic ignored "-Wunused-label"
#pragma GCC diagnostic ignored "-Warray-bounds"
#pragma GCC diagnostic ignored "-Wnonnull"
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wstringop-overflow"
#pragma GCC diagnostic ignored "-Wstringop-overread"
#endif

/* run() is too large for the compiler to expand anything in it unasked. */
#ifdef __GNUC__
#define IN_LINE static inline __attribute__((always_inline, unused))
#define APART static __attribute__((noinline, unused))
#else
#define IN_LINE static inline
#define APART static
#endif

typedef uint64_t word;      /* a number or an address; it wraps */
typedef int64_t number;     /* the same, with its sign */
typedef uint16_t character; /* a byte, a startline or the end of input */
enum { LNM = sizeof(word), LCH = sizeof(character) };

/* ---- Storage. A number may lie at any address, so it is copied and not dereferenced. ---- */

IN_LINE word address_of(const void *place) { return (uintptr_t)place; }
IN_LINE unsigned char *bytes_at(word address) { return (unsigned char *)(uintptr_t)address; }

IN_LINE word number_at(word address) {
    word value;
    memcpy(&value, bytes_at(address), LNM);
    return value;
}

IN_LINE word character_at(word address) {
    character value;
    memcpy(&value, bytes_at(address), LCH);
    return value;
}

IN_LINE void store_number(word address, word value) { memcpy(bytes_at(address), &value, LNM); }

IN_LINE void store_character(word address, word code) {
    character value = (character)code;
    memcpy(bytes_at(address), &value, LCH);
}

/* A move that runs into its own result repeats it, which memmove would not. */
APART void repeat_forwards(word from, word to, word size) {
    for (word at = 0; at < size; at++) *bytes_at(to + at) = *bytes_at(from + at);
}

APART void repeat_backwards(word from, word to, word size) {
    while (size--) *bytes_at(to + size) = *bytes_at(from + size);
}

IN_LINE void move_forwards(word from, word to, word size) {
    if (size == LCH && to - from >= LCH) store_character(to, character_at(from));
    else if (to - from < size) repeat_forwards(from, to, size);
    else if (size) memmove(bytes_at(to), bytes_at(from), size);
}

IN_LINE void move_backwards(word from, word to, word size) {
    if (from - to < size) repeat_backwards(from, to, size);
    else if (size) memmove(bytes_at(to), bytes_at(from), size);
}

/* A table's items are character codes, or one of these and its operand. */
enum { NUMBER = -1, ADDRESS = -2, GAP = -3, END = -4 };

static void lay_out(unsigned char *table, const number *item) {
    word start = address_of(table), at = start;
    for (; *item != END; item++) {
        switch (*item) {
        case NUMBER: store_number(at, *++item), at += LNM; break;
        case ADDRESS: store_number(at, start + *++item), at += LNM; break;
        case GAP: at += *++item; break;
        default: store_character(at, *item), at += LCH;
        }
    }
}

/* ---- Statements that name the program's variables and labels ---- */

#define CALL(routine, call, back) routine##_caller = call; goto routine; back:

#define PUSH_FORWARDS(store, value, size) \
    B = v_FFPT; store(B, value); if ((v_FFPT = B + size) >= v_LFPT) goto l_ERLSO

#define PUSH_BACKWARDS(value) \
    B = v_LFPT - LNM; store_number(B, value); if (v_FFPT >= (v_LFPT = B)) goto l_ERLSO

#define POP_BACKWARDS(variable) variable = number_at(v_LFPT); v_LFPT += LNM

static unsigned char is_alphanumeric[UINT16_MAX + 1];

/* ---- Primitives ---- */

IN_LINE word multiply(word left, word right, word *overflow) {
    *overflow = (left | right) >> 32 && right && left > UINT64_MAX / right;
    return left * right;
}

IN_LINE word divide(word dividend, word divisor, word *remainder) {
    *remainder = dividend % divisor;
    return dividend / divisor;
}

static int argument_count;
static char **arguments;

APART word argument(word n) { return n < (word)argument_count ? address_of(arguments[n]) : 0; }

APART word open_file(word creating, word name) {
    return open((char *)bytes_at(name), creating ? O_WRONLY | O_CREAT | O_TRUNC : O_RDONLY, 0666);
}

APART word read_file(word handle, word buffer, word size) {
    ssize_t count;
    do count = read((int)handle, bytes_at(buffer), size);
    while (count < 0 && errno == EINTR);
    return count;
}

APART word write_file(word handle, word buffer, word size) {
    ssize_t count;
    do count = write((int)handle, bytes_at(buffer), size);
    while (count < 0 && errno == EINTR);
    return count;
}

APART word rewind_file(word handle) { return lseek((int)handle, 0, SEEK_SET); }

/* ---- The program ---- */

enum { BUFFER_SIZE = 32768, MOST_STORAGE = 1 << 30, LEAST_STORAGE = 1 << 20 };

static void run(word storage, word storage_size) {
    word A = 0, B = 0, C = 0;
    int taken = 0; /* the exit by which the last subroutine left */
    goto start;

