# The assembler macros of strips.rs, which explains the method. Every branch is on a pointer or a length.
#
#   s0–s7    the block                      s8, ra   the streamed limb, and a term
#   a1–a7    `low` of the open columns      s9       the lowest open column's word in memory
#   t0–t6    `high` of the same columns     s10      the next limb of the stream
#   a0       `low` of the closing column    s11      the end of the stream
#
# The frame holds the arguments a0 to a4 in this order, then the strip's first row, all in bytes.

.set .Lproduct, 0
.set .Loperand, 4
.set .Lall_rows, 8
.set .Lwide_rows, 12
.set .Linverse, 16
.set .Lstart, 20

.macro load_block rows, from
    .irp j, 0, 1, 2, 3, 4, 5, 6, 7
        .if \j < \rows
            lw s\j, 4 * \j(\from)
        .endif
    .endr
.endm

# Negates rows 0, 2, 4 and 6, unless one is the last. `term` subtracts those from here on.
.macro negate_block rows
    .set .Lnegated, 0x55 & ((1 << (\rows - 1)) - 1)
    .irp j, 0, 1, 2, 3, 4, 5, 6, 7
        .if (.Lnegated >> \j) & 1
            neg s\j, s\j
        .endif
    .endr
.endm

# to = from + one half of limb·block[j]. Columns from `open` up are empty, and `from` is not read.
.macro term half, limb, j, to, from, rows, open
    .if \j >= \rows
    .elseif (.Lnegated >> \j) & 1
        \half ra, \limb, s\j
        .if \j < \open
            sub \to, \from, ra
        .else
            neg \to, ra
        .endif
    .elseif \j < \open
        \half ra, \limb, s\j
        add \to, \from, ra
    .else
        \half \to, \limb, s\j
    .endif
.endm

# Adds the products with `limb` to each `low`, and moves them down a register.
.macro low_halves limb, rows, open
    term mul, \limb, 0, a0, a1, \rows, \open
    term mul, \limb, 1, a1, a2, \rows, \open
    term mul, \limb, 2, a2, a3, \rows, \open
    term mul, \limb, 3, a3, a4, \rows, \open
    term mul, \limb, 4, a4, a5, \rows, \open
    term mul, \limb, 5, a5, a6, \rows, \open
    term mul, \limb, 6, a6, a7, \rows, \open
    term mul, \limb, 7, a7, zero, \rows, \open
.endm

# The same for each `high`, once the lowest column has closed. Leaves 16·limb in s8.
.macro high_halves limb, rows, open
    slli s8, \limb, 4
    term mulh, s8, 0, t0, t0, \rows, \open
    close_lowest
    term mulh, s8, 1, t0, t1, \rows, \open
    term mulh, s8, 2, t1, t2, \rows, \open
    term mulh, s8, 3, t2, t3, \rows, \open
    term mulh, s8, 4, t3, t4, \rows, \open
    term mulh, s8, 5, t4, t5, \rows, \open
    term mulh, s8, 6, t5, t6, \rows, \open
    term mulh, s8, 7, t6, zero, \rows, \open
.endm

# Carries t0 to the next column, and leaves the rest in a0.
.macro close_lowest
    add a1, a1, t0
    slli ra, t0, 28
    sub a0, a0, ra
.endm

# Adds word `index` to a column.
.macro add_word index, low=a1, high=t0
    lw ra, 4 * \index(s9)
    add \low, \low, ra
    srai ra, ra, 28
    add \high, \high, ra
.endm

.macro stream_column index, rows
    add_word \index
    lw s8, 4 * \index(s10)
    low_halves s8, \rows, (\rows - 1)
    high_halves s8, \rows, (\rows - 1)
    sw a0, 4 * \index(s9)
.endm

# Takes the limbs from s10 to s11: singly until a multiple of four is left, if `by_fours`.
.macro stream rows, by_fours
    j 6f
5:  stream_column 0, \rows
    addi s9, s9, 4
    addi s10, s10, 4
6:  sub ra, s11, s10
    .if \by_fours
        andi ra, ra, 12
    .endif
    bnez ra, 5b
    .if \by_fours
        beq s10, s11, 8f
7:      .irp index, 0, 1, 2, 3
            stream_column \index, \rows
        .endr
        addi s9, s9, 16
        addi s10, s10, 16
        bne s10, s11, 7b
8:
    .endif
.endm

# Closes an open column into word j, or writes the last carry there. `adding` keeps what the word held.
.macro flush_column j, low, high, below, rows, adding
    .if \j < \rows - 1
        .if \j > 0
            add \low, \low, \below
        .endif
        .if \adding
            add_word \j, \low, \high
        .endif
        slli ra, \high, 28
        sub \low, \low, ra
        sw \low, 4 * \j(s9)
    .elseif \j == \rows - 1
        .if \adding
            lw ra, 4 * \j(s9)
            add \below, \below, ra
        .endif
        sw \below, 4 * \j(s9)
    .endif
.endm

.macro flush rows, adding
    flush_column 0, a1, t0, zero, \rows, \adding
    flush_column 1, a2, t1, t0, \rows, \adding
    flush_column 2, a3, t2, t1, \rows, \adding
    flush_column 3, a4, t3, t2, \rows, \adding
    flush_column 4, a5, t4, t3, \rows, \adding
    flush_column 5, a6, t5, t4, \rows, \adding
    flush_column 6, a7, t6, t5, \rows, \adding
    flush_column 7, zero, zero, t6, \rows, \adding
.endm

# Each strip starts with its first row in s8, and the product's word of that index in s9.

.macro multiply_strip rows
    lw ra, .Lall_rows(sp)
    lw s10, .Loperand(sp)
    add s11, s10, ra
    add ra, s9, ra
    load_block \rows, ra
    negate_block \rows
    .irp open, a1, a2, a3, a4, a5, a6, a7, t0, t1, t2, t3, t4, t5, t6
        li \open, 0
    .endr
    stream \rows, 0
    flush \rows, 0
.endm

# Half the square of a limb x is (x >> 1)·(x + odd) + odd/2, where odd = x & 1. This puts the product's
# low half in `low`, and odd/2 in s11 as a term of the column below.
.macro half_square j, low
    andi s11, s\j, 1
    add ra, s\j, s11
    srai \low, s\j, 1
    mul \low, \low, ra
    slli s11, s11, 27
.endm

# Adds limb j of the block times each limb below it, and half its square.
.macro triangle_row j, open, low_below, low, high, rows
    .if \j < \rows
        add_word \j
        low_halves s\j, \j, \open
        half_square \j, \low
        add \low_below, \low_below, s11
        high_halves s\j, \j, \open
        sw a0, 4 * \j(s9)
        mulh \high, s8, s\j
        srai \high, \high, 1
    .endif
.endm

.macro square_strip rows
    lw s10, .Lall_rows(sp)
    add s10, s9, s10
    add s9, s9, s8
    load_block \rows, s10
    half_square 0, a0
    # The lowest limb of all is even.
    beqz s8, 5f
    lw ra, -4(s9)
    add ra, ra, s11
    sw ra, -4(s9)
5:  slli t0, s0, 4
    mulh t0, t0, s0
    srai t0, t0, 1
    add_word 0, a0, t0
    li a1, 0
    close_lowest
    sw a0, 0(s9)
    li t0, 0
    .set .Lnegated, 0
    triangle_row 1, 1, a0, a1, t0, \rows
    triangle_row 2, 1, a1, a2, t1, \rows
    triangle_row 3, 2, a2, a3, t2, \rows
    triangle_row 4, 3, a3, a4, t3, \rows
    triangle_row 5, 4, a4, a5, t4, \rows
    triangle_row 6, 5, a5, a6, t5, \rows
    triangle_row 7, 6, a6, a7, t6, \rows
    negate_block \rows
    addi s9, s9, 4 * \rows
    addi s10, s10, 4 * \rows
    lw s11, .Loperand(sp)
    stream \rows, (\rows / 8)
    flush \rows, 0
.endm

# Adds the multiple of the block that clears the lowest column, and stores that digit in its place.
.macro clear_column index, rows, open
    mul s8, a1, s11
    srai s8, s8, 4
    sw s8, 4 * \index(s9)
    low_halves s8, \rows, \open
    high_halves s8, \rows, \open
    srai a0, a0, 28
    add a1, a1, a0
.endm

# The block is first the lowest limbs of n, and then the digits that those gave.
.macro reduce_strip rows
    lw s10, .Loperand(sp)
    lw s11, .Linverse(sp)
    load_block \rows, s10
    negate_block \rows
    lw a1, 0(s9)
    srai t0, a1, 28
    clear_column 0, \rows, 1
    .irp index, 1, 2, 3, 4, 5, 6, 7
        .if \index < \rows
            add_word \index
            clear_column \index, \rows, (\rows - 1)
        .endif
    .endr
    load_block \rows, s9
    negate_block \rows
    lw s11, .Lall_rows(sp)
    add s11, s10, s11
    addi s9, s9, 4 * \rows
    addi s10, s10, 4 * \rows
    stream \rows, 1
    flush \rows, 1
.endm

.macro strips_until end, strip, rows
    j 2f
1:  sw s8, .Lstart(sp)
    lw s9, .Lproduct(sp)
    add s9, s9, s8
    \strip \rows
    lw s8, .Lstart(sp)
    addi s8, s8, 4 * \rows
2:  lw ra, \end(sp)
    bltu s8, ra, 1b
.endm

.macro saved_registers access
    .irp j, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11
        \access s\j, (28 + 4 * \j)(sp)
    .endr
    \access ra, 76(sp)
.endm

# A whole function.
.macro all_strips strip
    addi sp, sp, -80
    saved_registers sw
    .irp j, 0, 1, 2, 3, 4
        sw a\j, 4 * \j(sp)
    .endr
    li s8, 0
    strips_until .Lwide_rows, \strip, 8
    strips_until .Lall_rows, \strip, 5
    saved_registers lw
    addi sp, sp, 80
    ret
.endm

# Several functions may share an assembly file.
.macro forget_macros
    .irp name, load_block, negate_block, term, low_halves, high_halves, close_lowest, add_word
        .purgem \name
    .endr
    .irp name, stream_column, stream, flush_column, flush, multiply_strip, half_square
        .purgem \name
    .endr
    .irp name, triangle_row, square_strip, clear_column, reduce_strip, strips_until
        .purgem \name
    .endr
    .irp name, saved_registers, all_strips, forget_macros
        .purgem \name
    .endr
.endm
