//! The two long loops modulo n, on the back end's Montgomery arithmetic.

use alloc::vec;
use alloc::vec::Vec;

use num_bigint::BigUint;

use super::numbers::{all_words, bits_at, from_words, to_words};
use crate::backend::scalar::{OpenRing, radix_bits, with_open_ring};
use crate::ground::word::Word;

fn to_montgomery(x: &BigUint, n: &BigUint, len: usize) -> Vec<Word> {
    to_words(&((x << radix_bits(len)) % n), len)
}

fn from_montgomery(ring: &mut OpenRing<'_>, mut x: Vec<Word>) -> BigUint {
    let one = to_words(&BigUint::from(1u8), x.len());
    ring.multiply(&mut x, &one);
    from_words(&x)
}

/// base^`exponent` mod n, for an odd n.
pub(super) fn power(base: &BigUint, exponent: &BigUint, n: &BigUint) -> BigUint {
    let (words, window) = (all_words(n), u64::from(n.bits().ilog2().saturating_sub(4).clamp(3, 7)));
    with_open_ring(&words, |ring| {
        let mut x = to_montgomery(base, n, words.len());
        let mut square = x.clone();
        ring.square(&mut square);
        let mut odd_powers = Vec::with_capacity(x.len() << (window - 1));
        for _ in 0..1 << (window - 1) {
            odd_powers.extend_from_slice(&x);
            ring.multiply(&mut x, &square);
        }

        let (mut x, mut unread) = (to_montgomery(&1u8.into(), n, words.len()), exponent.bits());
        while unread > 0 {
            let width = if exponent.bit(unread - 1) { window.min(unread) } else { 1 };
            let digit = bits_at(exponent, unread - width) % (1 << width);
            let zeros = u64::from(digit.trailing_zeros()).min(width - 1);
            (zeros..width).for_each(|_| ring.square(&mut x));
            if digit > 0 {
                let start = (digit >> (zeros + 1)) as usize * words.len();
                ring.multiply(&mut x, &odd_powers[start..][..words.len()]);
            }
            unread -= width - zeros;
        }
        from_montgomery(ring, x)
    })
}

/// x^`exponent` modulo n and a monic polynomial of degree 2 or more.
///
/// Coefficients start with the constant one, and `monic` leaves out its leading 1.
pub(super) fn power_of_x(exponent: &BigUint, monic: &[BigUint], n: &BigUint) -> Vec<BigUint> {
    let (words, degree) = (all_words(n), monic.len());
    let len = words.len();
    let monic: Vec<_> = monic.iter().map(|c| to_montgomery(c, n, len)).collect();
    with_open_ring(&words, |ring| {
        let (mut x, mut square) = (vec![vec![0; len]; 2 * degree], vec![vec![0; len]; 2 * degree]);
        let (mut term, mut factor) = (vec![0; len], vec![0; len]);
        x[0] = to_montgomery(&1u8.into(), n, len);
        for index in (0..exponent.bits()).rev() {
            // Subtraction is the cheaper sum, so each product gets a negated factor.
            let shift = usize::from(exponent.bit(index));
            square.iter_mut().for_each(|coefficient| coefficient.fill(0));
            for i in 0..degree {
                factor.fill(0);
                for j in i..degree {
                    if j <= i + 1 {
                        ring.subtract(&mut factor, &x[i]);
                    }
                    term.copy_from_slice(&x[j]);
                    ring.multiply(&mut term, &factor);
                    ring.subtract(&mut square[i + j + shift], &term);
                }
            }
            for top in (degree..2 * degree - 1 + shift).rev() {
                for (low, coefficient) in monic.iter().enumerate() {
                    term.copy_from_slice(&square[top]);
                    ring.multiply(&mut term, coefficient);
                    ring.subtract(&mut square[top - degree + low], &term);
                }
            }
            core::mem::swap(&mut x, &mut square);
        }
        x.into_iter().take(degree).map(|x| from_montgomery(ring, x)).collect()
    })
}
