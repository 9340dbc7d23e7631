//! Trial division with no division instruction, which would take variable time.
//!
//! A number that survives has done the same work whatever its residues are.

mod coprime;
mod deep;
mod group;
mod primes;
mod sieve;
mod wheel;

use core::ops::Range;

pub(crate) use coprime::is_coprime;
pub(crate) use group::Divisor;
pub(crate) use primes::ODD_PRIMES;

use crate::backend::division::{Division, Primes};
use crate::backend::in_lanes;
use crate::ground::{MEMORY_IS_SCARCE, Mask, Word, declassify, slices, word};

/// The 16-bit primes whose product fits a word.
const GROUP: usize = (word::BITS / 16) as usize;

/// The groups in a block, where there are no lanes.
const STREAMS: usize = 4;

/// The primes between two early exits.
#[inline]
fn block_len() -> usize {
    if MEMORY_IS_SCARCE {
        return wheel::BLOCK_LEN;
    }
    in_lanes::divisors_at_once().unwrap_or(GROUP * STREAMS)
}

/// The blocks of the table of primes. With lanes, those of [`deep`] come after them.
#[inline]
fn table_blocks() -> usize {
    if MEMORY_IS_SCARCE { wheel::BLOCKS } else { ODD_PRIMES.len() / block_len() }
}

/// How many blocks of the table pay for themselves when they can save a base-2 ladder on `bits`
/// bits.
///
/// A prime p is worth trying while its cost, linear in the length, is under 1/p of a ladder's,
/// which is cubic. Lanes speed up ladders about twice as much as they do division. Unoptimised,
/// division is far slower, while ladders run in assembly.
pub(crate) fn blocks_for(bits: u32) -> usize {
    let log_divisor = if in_lanes::divisors_at_once().is_some() { 8 } else { 7 };
    let bits = bits.min(1 << 14);
    let primes = ((bits * bits) >> log_divisor) + bits / 4;
    let primes = if cfg!(unoptimised) { primes.div_ceil(16) } else { primes };
    (primes as usize).div_ceil(block_len()).min(table_blocks())
}

/// [`blocks_for`] without the table's limit, for a search. In one for `safe` primes, a prime
/// rejects twice as many candidates, and in lanes it costs only about a third more.
#[inline]
pub(crate) fn blocks_for_search(bits: u32, safe: bool) -> usize {
    if MEMORY_IS_SCARCE || in_lanes::divisors_at_once().is_none() {
        return blocks_for(bits);
    }
    let bits = bits.min(1 << 14);
    let bits = if safe { bits + bits / 4 } else { bits };
    // Fewer primes past 2^16 fit a lane. By measurement, they pay up to this bound.
    match deep::blocks_below(bits * bits / 64) {
        0 => blocks_for(bits),
        deep_blocks => table_blocks() + deep_blocks,
    }
}

/// Whether a prime in `blocks` divides n. A number that is short enough to be such a prime itself
/// is never rejected.
pub(crate) fn has_small_factor(n: &[Word], blocks: Range<usize>) -> bool {
    rejects(n, None, blocks)
}

/// [`has_small_factor`] for p or for `half` = (p − 1)/2. It may also reject a long p that is even.
#[cfg_attr(microcontroller, inline(always))]
pub(crate) fn either_has_small_factor(p: &[Word], half: &[Word], blocks: Range<usize>) -> bool {
    if MEMORY_IS_SCARCE || in_lanes::divisors_at_once().is_none() {
        return has_small_factor(p, blocks.clone()) || has_small_factor(half, blocks);
    }
    rejects(p, Some(half), blocks)
}

/// Only lanes take a `half`. An odd prime divides it just if it divides n − 1.
#[inline(always)]
fn rejects(n: &[Word], half: Option<&[Word]>, blocks: Range<usize>) -> bool {
    let least = half.unwrap_or(n);
    let bits = if !MEMORY_IS_SCARCE && blocks.end > table_blocks() { sieve::BITS } else { 16 };
    let high_bits =
        least.iter().skip(1).fold(slices::get(least, 0) >> bits, |any, word| any | word);
    let large = !Mask::is_zero(high_bits);
    // Declassify: it is false throughout for a prime, or in a search for safe primes for a safe one.
    // Any other number is not secret.
    blocks.into_iter().any(|index| declassify(block_divides(n, half.is_some(), index) & large))
}

#[inline]
fn block_divides(n: &[Word], or_predecessor: bool, index: usize) -> Mask {
    if MEMORY_IS_SCARCE {
        return wheel::block_divides(n, index);
    }
    let primes = &ODD_PRIMES[ODD_PRIMES.len().min(index * block_len())..];
    if primes.is_empty() && in_lanes::divisors_at_once().is_some() {
        return deep_block_divides(n, or_predecessor, index - table_blocks());
    }
    let division = Division { primes: Primes::Short(primes), or_predecessor };
    in_lanes::any_divides(n, division).unwrap_or_else(|| {
        group::any_divides::<GROUP, STREAMS>(n, &primes.as_chunks().0.as_chunks().0[0])
    })
}

#[inline(never)]
fn deep_block_divides(n: &[Word], or_predecessor: bool, index: usize) -> Mask {
    let mut buffer = [0; deep::MOST_PRIMES];
    let primes = Primes::Long(deep::block(index, &mut buffer));
    in_lanes::any_divides(n, Division { primes, or_predecessor }).unwrap_or(Mask::FALSE)
}

#[cfg(test)]
mod tests;
