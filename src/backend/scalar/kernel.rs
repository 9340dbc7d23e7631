//! Products and Montgomery reduction on native words.

#[cfg(cortex_m = "baseline")]
use super::armv6m::add_row;
use super::strips;
use crate::ground::word;
use crate::ground::word::{BITS, Word};

/// `row += a·factor`. Returns the word carried out.
#[cfg(not(cortex_m = "baseline"))]
#[inline(always)]
fn add_row(row: &mut [Word], a: &[Word], factor: Word) -> Word {
    let mut carry = 0;
    for (sum, &limb) in row.iter_mut().zip(a) {
        (*sum, carry) = word::mul_add(limb, factor, *sum, carry);
    }
    carry
}

/// Whether strips of `rows` rows suit a length. They take a quarter to a third less time than single
/// rows on x86-64, but more flash than a 32-bit core can spare.
#[inline(always)]
fn fits_strips(len: usize, rows: usize) -> bool {
    BITS == 64 && len.is_multiple_of(rows)
}

/// `product = a·b`, where b is the high half of `product`. Each row overwrites only its own factor.
pub(super) fn multiply(product: &mut [Word], a: &[Word]) {
    let len = a.len();
    product[..len].fill(0);
    if fits_strips(len, 8) {
        return strips::multiply::<8>(product, a);
    } else if fits_strips(len, 4) {
        return strips::multiply::<4>(product, a);
    }
    for i in 0..len {
        let factor = product[i + len];
        product[i + len] = add_row(&mut product[i..], a, factor);
    }
}

/// Sets `product` to the sum of the products `a[i]·a[j]` with j < i.
#[inline(always)]
fn cross_products(product: &mut [Word], a: &[Word]) {
    let len = a.len();
    if fits_strips(len, 8) {
        return strips::cross_products::<8>(product, a);
    } else if fits_strips(len, 4) {
        return strips::cross_products::<4>(product, a);
    }
    product[..len].fill(0);
    for (i, &factor) in a.iter().enumerate() {
        product[i + len] = add_row(&mut product[2 * i + 1..], &a[i + 1..], factor);
    }
}

/// `product = a²`, computing each cross product once.
pub(super) fn square(product: &mut [Word], a: &[Word]) {
    cross_products(product, a);
    let (mut shifted_out, mut carry) = (0, 0);
    for (pair, &limb) in product.as_chunks_mut::<2>().0.iter_mut().zip(a) {
        let doubled = [pair[0] << 1 | shifted_out, pair[1] << 1 | pair[0] >> (BITS - 1)];
        shifted_out = pair[1] >> (BITS - 1);
        let (low, high) = word::mul_add(limb, limb, doubled[0], carry);
        pair[0] = low;
        (pair[1], carry) = word::add_carry(doubled[1], high, 0);
    }
}

/// Adds the multiple of `n` that clears the low half of `product`, and returns the carry. Only the
/// high half is meaningful afterwards.
pub(super) fn reduce(product: &mut [Word], n: &[Word], neg_inverse: Word) -> Word {
    let len = n.len();
    if fits_strips(len, 8) {
        return strips::reduce::<8>(product, n, neg_inverse);
    } else if fits_strips(len, 4) {
        return strips::reduce::<4>(product, n, neg_inverse);
    }
    let mut carry = 0;
    for i in 0..len {
        let factor = product[i].wrapping_mul(neg_inverse);
        let top = add_row(&mut product[i..], n, factor);
        (product[i + len], carry) = word::add_carry(product[i + len], top, carry);
    }
    carry
}

/// `difference = a − b`, where all three have one length. Returns the borrow.
#[inline(always)]
pub(super) fn subtract(difference: &mut [Word], a: &[Word], b: &[Word]) -> Word {
    if fits_strips(a.len(), 4) {
        return strips::subtract::<4>(difference, a, b);
    }
    let mut borrow = 0;
    for ((difference, &a), &b) in difference.iter_mut().zip(a).zip(b) {
        (*difference, borrow) = word::sub_borrow(a, b, borrow);
    }
    borrow
}
