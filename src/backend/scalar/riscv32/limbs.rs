//! Numbers in signed limbs of 28 bits, and the way to and from words.

use crate::ground::unrolled::unrolled;
use crate::ground::{Mask, Word, slices};

pub(super) const BITS: u32 = 28;
const SPARE_BITS: u32 = Word::BITS - BITS;
const LOW_BITS: i32 = (1 << BITS) - 1;
const HALF: i32 = 1 << (BITS - 1);

/// Fills `limbs` with the number in `words`.
#[inline(never)]
pub(super) fn unpack(limbs: &mut [i32], words: &[Word]) {
    let mut carry = 0;
    for (index, limb) in limbs.iter_mut().enumerate() {
        let digit = slices::word_at(words, index as u32 * BITS) as i32 & LOW_BITS;
        let raised = digit.wrapping_add(carry | HALF);
        (*limb, carry) = ((raised & LOW_BITS).wrapping_sub(HALF), raised >> BITS);
    }
}

/// Fills `words` with the value of `columns` in two's complement, and returns whether it is negative.
#[inline(never)]
pub(super) fn pack(words: &mut [Word], mut columns: &[i32]) -> Mask {
    let (mut rest, mut rest_bits, mut carry) = (0, 0, 0);
    for word in words {
        if rest_bits == 0 {
            (rest, rest_bits) = (next_digit(&mut columns, &mut carry), BITS);
        }
        let digit = next_digit(&mut columns, &mut carry);
        *word = rest | digit << rest_bits;
        (rest, rest_bits) = (digit >> (Word::BITS - rest_bits), rest_bits - SPARE_BITS);
    }
    Mask::from_bit(rest | next_digit(&mut columns, &mut carry) << rest_bits)
}

/// Removes the lowest column, and returns its unsigned digit.
#[inline(always)]
fn next_digit(columns: &mut &[i32], carry: &mut i32) -> Word {
    let [column, later @ ..] = *columns else { return 0 };
    let sum = column.wrapping_add(*carry);
    (*columns, *carry) = (later, sum >> BITS);
    (sum & LOW_BITS) as Word
}

/// Turns `columns` into the limbs of their value times 2^`secret_shift`, and fills `zeros`.
#[inline(never)]
pub(super) fn normalise(mut zeros: &mut [i32], mut columns: &mut [i32], secret_shift: u32) {
    const AT_ONCE: usize = 6;
    let (mut carry, down) = (0, BITS.wrapping_sub(secret_shift));
    let mut next = |zero: &mut i32, column: &mut i32| {
        let raised =
            (column.wrapping_shl(secret_shift) & LOW_BITS).wrapping_add(carry).wrapping_add(HALF);
        carry = column.wrapping_shr(down).wrapping_add(raised >> BITS);
        (*zero, *column) = (0, (raised & LOW_BITS).wrapping_sub(HALF));
    };
    zeros = &mut zeros[..columns.len()];
    while columns.len() >= AT_ONCE {
        unrolled!(index < AT_ONCE => next(&mut zeros[index], &mut columns[index]));
        (zeros, columns) = (&mut zeros[AT_ONCE..], &mut columns[AT_ONCE..]);
    }
    while let ([zero, more @ ..], [column, later @ ..]) = (zeros, columns) {
        next(zero, column);
        (zeros, columns) = (more, later);
    }
}
