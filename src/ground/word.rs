//! The machine word, and constant-time arithmetic on single words.

#![allow(unsafe_code)]

#[cfg(all(target_pointer_width = "32", target_endian = "little"))]
mod width {
    // crypto-bigint uses 64-bit limbs on some 32-bit targets; the hardware's word is faster.
    pub type Word = u32;
    pub type Wide = u64;
}

#[cfg(not(all(target_pointer_width = "32", target_endian = "little")))]
mod width {
    pub use crypto_bigint::{WideWord as Wide, Word};
}

#[cfg(cortex_m = "baseline")]
pub(crate) use super::armv6m_word::{add_carry, mul_add, sub_borrow};
pub(crate) use width::Wide;
pub use width::Word;

/// The bits in a [`Word`].
pub(crate) const BITS: u32 = Word::BITS;

const WORDS_PER_LIMB: usize = size_of::<crypto_bigint::Word>() / size_of::<Word>();

/// Views crypto-bigint's limbs as native words.
pub(crate) fn view(limbs: &[crypto_bigint::Word]) -> &[Word] {
    // SAFETY: a limb is one `Word`, or two on a little-endian target, and is aligned at least as
    // strictly. Both are plain integers.
    unsafe { core::slice::from_raw_parts(limbs.as_ptr().cast(), limbs.len() * WORDS_PER_LIMB) }
}

/// Views crypto-bigint's limbs as native words, mutably.
pub(crate) fn view_mut(limbs: &mut [crypto_bigint::Word]) -> &mut [Word] {
    let len = limbs.len() * WORDS_PER_LIMB;
    // SAFETY: as in `view`; the exclusive borrow passes to the result.
    unsafe { core::slice::from_raw_parts_mut(limbs.as_mut_ptr().cast(), len) }
}

/// Lets `fill` write the bytes of a little-endian number in place.
#[inline]
pub(crate) fn fill_le_bytes(words: &mut [Word], fill: impl FnOnce(&mut [u8])) {
    // SAFETY: words have no padding, bytes need no alignment, and any bytes make valid words.
    fill(unsafe { core::slice::from_raw_parts_mut(words.as_mut_ptr().cast(), size_of_val(words)) });
    for word in words {
        *word = Word::from_le(*word);
    }
}

/// Hides a value from the optimiser, which otherwise turns masks back into branches.
#[inline(always)]
pub(crate) fn opaque(word: Word) -> Word {
    #[cfg(any(
        target_arch = "aarch64",
        target_arch = "arm",
        target_arch = "riscv32",
        target_arch = "riscv64",
        target_arch = "x86",
        target_arch = "x86_64",
    ))]
    if size_of::<Word>() <= size_of::<usize>() {
        let mut register = word as usize;
        // SAFETY: the template is a comment, so no instruction runs.
        unsafe {
            core::arch::asm!(
                "/* {} */",
                inout(reg) register,
                options(pure, nomem, nostack, preserves_flags),
            );
        }
        return register as Word;
    }
    core::hint::black_box(word)
}

/// `a·b + c + d` as (low, high). It cannot overflow two words.
#[cfg(not(cortex_m = "baseline"))]
#[inline(always)]
pub(crate) fn mul_add(a: Word, b: Word, c: Word, d: Word) -> (Word, Word) {
    let sum = (a as Wide).wrapping_mul(b as Wide).wrapping_add(c as Wide).wrapping_add(d as Wide);
    (sum as Word, (sum >> BITS) as Word)
}

/// The high word of `a·b`.
#[inline(always)]
pub(crate) fn mul_high(a: Word, b: Word) -> Word {
    mul_add(a, b, 0, 0).1
}

/// `a + b + carry` as (sum, carry).
#[cfg(not(cortex_m = "baseline"))]
#[inline(always)]
pub(crate) fn add_carry(a: Word, b: Word, carry: Word) -> (Word, Word) {
    let sum = (a as Wide).wrapping_add(b as Wide).wrapping_add(carry as Wide);
    (sum as Word, (sum >> BITS) as Word)
}

/// `a − b − borrow` as (difference, borrow), where a borrow is 0 or 1.
#[cfg(not(cortex_m = "baseline"))]
#[inline(always)]
pub(crate) fn sub_borrow(a: Word, b: Word, borrow: Word) -> (Word, Word) {
    let difference = (a as Wide).wrapping_sub(b as Wide).wrapping_sub(borrow as Wide);
    if cfg!(target_arch = "riscv32") {
        // The same value, in two instructions fewer.
        return (difference as Word, ((difference >> BITS) as Word).wrapping_neg());
    }
    (difference as Word, (difference >> (2 * BITS - 1)) as Word)
}

/// Defines the inverse of an odd integer modulo 2^(its width).
macro_rules! newton_inverse {
    ($(#[$documentation:meta])* $name:ident: $integer:ty) => {
        $(#[$documentation])*
        #[inline]
        pub(crate) const fn $name(odd: $integer) -> $integer {
            // With e = 1 − odd·x, x·(1 + e) has the error e². The first guess is right to 5 bits.
            let mut inverse = odd.wrapping_mul(3) ^ 2;
            let mut error = (1 as $integer).wrapping_sub(odd.wrapping_mul(inverse));
            let mut correct_bits = 5;
            while correct_bits < <$integer>::BITS {
                inverse = inverse.wrapping_mul(error.wrapping_add(1));
                error = error.wrapping_mul(error);
                correct_bits *= 2;
            }
            inverse
        }
    };
}
pub(crate) use newton_inverse;

newton_inverse! {
    /// The inverse of an odd word modulo 2^[`BITS`].
    inverse: Word
}

/// A `u64` as words.
pub(crate) fn split(value: u64) -> [Word; (u64::BITS / BITS) as usize] {
    core::array::from_fn(|index| (value >> (index as u32 * BITS)) as Word)
}

/// Public words as a `u64`, or `u64::MAX` if they do not fit.
#[allow(clippy::useless_conversion, reason = "a word has 32 bits on some targets")]
pub(crate) fn join(words: &[Word]) -> u64 {
    words.iter().rev().fold(0, |high: u64, &word| match high {
        0 => word.into(),
        _ if high.leading_zeros() >= BITS => high << (BITS % u64::BITS) | u64::from(word),
        _ => u64::MAX,
    })
}
