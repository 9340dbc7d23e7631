//! Trial division on native words, by several primes whose product m fits a word.

use crate::ground::unrolled::unrolled;
use crate::ground::{Mask, Word, word};

/// A public odd word m, for Hensel's division from the low end.
#[derive(Clone, Copy)]
pub(crate) struct Divisor {
    value: Word,
    inverse: Word,
}

impl Divisor {
    #[inline]
    pub(crate) fn new(odd: Word) -> Self {
        Self { value: odd, inverse: word::inverse(odd) }
    }

    /// The value in [0, m] that is (`remainder` − `word`) / 2^BITS mod m.
    #[inline(always)]
    pub(crate) fn absorb(self, remainder: Word, word: Word) -> Word {
        let (difference, borrow) = word::sub_borrow(word, remainder, 0);
        word::mul_high(difference.wrapping_mul(self.inverse), self.value).wrapping_add(borrow)
    }
}

/// Whether one of the odd primes in `groups` divides n. The groups are reduced side by side, to hide
/// the multiplier's latency.
#[inline(always)]
pub(super) fn any_divides<const G: usize, const STREAMS: usize>(
    n: &[Word],
    groups: &[[u16; G]; STREAMS],
) -> Mask {
    let mut divisors = [Divisor { value: 1, inverse: 1 }; STREAMS];
    for (m, group) in divisors.iter_mut().zip(groups) {
        *m = Divisor::new(product_without(group, G));
    }
    let remainders =
        if cfg!(riscv_multiplier) { absorb_all(n, &divisors) } else { fold_all(n, &divisors) };
    let mut none_divides = Mask::TRUE;
    for ((group, divisor), remainder) in groups.iter().zip(&divisors).zip(&remainders) {
        // For x ≤ m, x·m⁻¹·(m/p) is x·p⁻¹ mod 2^BITS. That is x/p ≤ m/p if p divides x.
        // Conversely, a value up to m/p times p does not wrap, so it equals x.
        let scaled = remainder.wrapping_mul(divisor.inverse);
        unrolled!(skipped < G => {
            let cofactor = product_without(group, skipped);
            let borrow = word::sub_borrow(cofactor, scaled.wrapping_mul(cofactor), 0).1;
            // A mask at once: at opt-level s, a chain of plain bits becomes a branch.
            none_divides = none_divides & Mask::from_bit(borrow);
        });
    }
    !none_divides
}

/// For each divisor m, a value in [0, m] that is −n over a power of two, modulo m.
#[inline(always)]
fn fold_all<const STREAMS: usize>(n: &[Word], divisors: &[Divisor; STREAMS]) -> [Word; STREAMS] {
    let mut shifts = [0; STREAMS];
    for (shift, m) in shifts.iter_mut().zip(divisors) {
        // Multiplying by this divides by 2^BITS modulo m, so each word takes a single product.
        *shift = word::mul_add(m.value, m.inverse.wrapping_neg(), 1, 0).1;
    }
    let mut values = [(0, 0); STREAMS];
    for &word in n {
        for ((low, high), &shift) in values.iter_mut().zip(&shifts) {
            (*low, *high) = word::mul_add(*low, shift, word, *high);
        }
    }
    let mut remainders = [0; STREAMS];
    for ((remainder, m), (low, high)) in remainders.iter_mut().zip(divisors).zip(values) {
        *remainder = m.absorb(m.absorb(0, low), high);
    }
    remainders
}

/// [`fold_all`] for a core with no carry flag, where a word takes five instructions and not eight.
#[inline(always)]
fn absorb_all<const STREAMS: usize>(n: &[Word], divisors: &[Divisor; STREAMS]) -> [Word; STREAMS] {
    let mut remainders = [0; STREAMS];
    for &word in n {
        unrolled!(at < STREAMS => remainders[at] = divisors[at].absorb(remainders[at], word));
    }
    remainders
}

#[inline(always)]
fn product_without<const G: usize>(group: &[u16; G], skipped: usize) -> Word {
    let mut product = 1;
    unrolled!(index < G => if index != skipped {
        product *= Word::from(group[index]);
    });
    product
}

#[cfg(test)]
mod tests {
    use num_bigint::BigUint;

    use super::*;
    use crate::ground::slices;

    #[test]
    fn both_methods_give_minus_n_over_a_power_of_two() {
        let moduli = [3, 65_519 * 65_521, Word::MAX - 2, Word::MAX];
        let (divisors, one) = (moduli.map(Divisor::new), BigUint::from(1u32));
        for n in (1..200).flat_map(|k| [(&one << (7 * k)) - 1u32, BigUint::from(23u32).pow(k)]) {
            let words = slices::from_big(&n);
            let (absorbed, folded) = (absorb_all(&words, &divisors), fold_all(&words, &divisors));
            for (remainders, power) in [(absorbed, words.len()), (folded, words.len() + 1)] {
                for (x, m) in remainders.into_iter().zip(moduli) {
                    let sum = (BigUint::from(x) << (power * Word::BITS as usize)) + &n;
                    assert!(x <= m && (sum % m).bits() == 0, "{n} and {m}");
                }
            }
        }
    }
}
