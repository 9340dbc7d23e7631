//! Montgomery arithmetic for 32-bit RISC-V, on signed limbs of 28 bits.
//!
//! With no carry flag, a product of whole words takes eight instructions to sum, and one of limbs takes
//! four. A result stays in limbs for the next product, until it is asked for in words.
//!
//! For L limbs R is 2^(28L − 1), since one operand of every product is doubled: a square then needs
//! each cross product just once. R is at least 16 times any number of n's words. So results stay
//! within ±0.6n, even if each is doubled before the next product, and nothing is subtracted.

mod limbs;
mod strips;

use strips::Rows;

use crate::ground::{Mask, Word, slices};

/// Shorter numbers are faster in words.
const LEAST_WORDS: usize = 4;

/// What the product's high half holds. Which of these it is, is public.
#[derive(Clone, Copy)]
enum Held {
    Nothing,
    /// The columns of the last result.
    Result,
    /// The same, to be doubled if the mask is set.
    Doubled(Mask),
}

/// The methods do what those of `Ring` do. Their `memory` is a double-length product, and then n.
pub(super) struct Limbs<'a> {
    n: &'a [Word],
    neg_inverse: Word,
    rows: Rows,
    held: Held,
}

fn rows_for(words: usize) -> Option<Rows> {
    let limbs = (words * Word::BITS as usize + 5).div_ceil(limbs::BITS as usize);
    (words >= LEAST_WORDS).then(|| Rows::at_least(limbs))
}

/// The words of memory for a modulus of `words` words, if limbs suit it.
pub(super) fn memory(words: usize) -> Option<usize> {
    Some(3 * rows_for(words)?.len())
}

/// log₂ R for a modulus of `words` words, if limbs suit it.
pub(super) fn radix_bits(words: usize) -> Option<u32> {
    Some(rows_for(words)?.len() as u32 * limbs::BITS - 1)
}

impl<'a> Limbs<'a> {
    pub(super) fn new(n: &'a [Word], neg_inverse: Word, memory: &mut [Word]) -> Option<Self> {
        let limbs = Self { n, neg_inverse, rows: rows_for(n.len())?, held: Held::Nothing };
        limbs::unpack(limbs.split(memory).1, n);
        Some(limbs)
    }

    pub(super) fn square(&mut self, memory: &mut [Word], x: &[Word]) {
        let (product, n) = self.split(memory);
        self.take_operand(product, x);
        self.rows.half_square(product);
        self.rows.reduce(product, n, self.neg_inverse);
    }

    /// The factor is at the start of `memory`.
    pub(super) fn multiply(&mut self, memory: &mut [Word], x: &[Word]) {
        let (factor, spare) = memory.split_at_mut(2 * self.rows.len());
        limbs::unpack(signed(spare), &factor[..x.len()]);
        let (product, spare) = self.split(memory);
        self.take_operand(product, x);
        self.rows.multiply(product, spare);
        limbs::unpack(spare, self.n);
        self.rows.reduce(product, spare, self.neg_inverse);
    }

    /// Leaves a doubling to the next product, if there is a result that has not been doubled.
    #[inline(always)]
    pub(super) fn defers_doubling(&mut self, condition: Mask) -> bool {
        let Held::Result = self.held else { return false };
        self.held = Held::Doubled(condition);
        true
    }

    /// Writes any result to x, and returns the doubling that x still lacks.
    pub(super) fn write(&self, memory: &mut [Word], x: &mut [Word]) -> Option<Mask> {
        let doubling = match self.held {
            Held::Nothing => return None,
            Held::Result => None,
            Held::Doubled(condition) => Some(condition),
        };
        let is_negative = limbs::pack(x, &self.split(memory).0[self.rows.len()..]);
        slices::add_if(x, self.n, is_negative);
        doubling
    }

    pub(super) fn forget(&mut self) {
        self.held = Held::Nothing;
    }

    /// Sets `product` to zeros and then the limbs of 2x. From here on it holds the result.
    #[inline(always)]
    fn take_operand(&mut self, product: &mut [i32], x: &[Word]) {
        let (low, high) = product.split_at_mut(self.rows.len());
        let mut shift = 1;
        match core::mem::replace(&mut self.held, Held::Result) {
            Held::Nothing => limbs::unpack(high, x),
            Held::Result => {}
            Held::Doubled(condition) => shift = condition.bit().wrapping_add(1),
        }
        limbs::normalise(low, high, shift);
    }

    #[inline(always)]
    fn split<'m>(&self, memory: &'m mut [Word]) -> (&'m mut [i32], &'m mut [i32]) {
        signed(memory).split_at_mut(2 * self.rows.len())
    }
}

#[inline(always)]
fn signed(words: &mut [u32]) -> &mut [i32] {
    // SAFETY: the two types have one size and alignment, and any bits make a valid value of either.
    unsafe { core::slice::from_raw_parts_mut(words.as_mut_ptr().cast(), words.len()) }
}
