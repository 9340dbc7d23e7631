//! Trial division for small cores, from a table of about a byte for 3 primes.

use super::group;
use crate::ground::{Mask, Word};

/// The turns of a wheel of 60. The slower a core's ladders are beside its division, the more repay.
const TURNS: usize = match () {
    _ if cfg!(riscv_multiplier) => (1 << 16) / 60,
    _ if cfg!(cortex_m = "baseline") => (1 << 15) / 60,
    _ => (1 << 14) / 60,
};

/// The pairs of primes that the core has registers for.
const STREAMS: usize = if cfg!(riscv_multiplier) { 6 } else { 1 };

/// The primes in a block, from 7 on. Block 0 has 3 and 5 besides.
pub(super) const BLOCK_LEN: usize = if cfg!(riscv_multiplier) { 36 } else { 16 };

/// The numbers below 60 that are coprime to 30.
const SPOKES: [u8; 16] = [1, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 49, 53, 59];

const fn number(turn: usize, spoke: usize) -> usize {
    60 * turn + SPOKES[spoke] as usize
}

/// Bit j of entry i says whether `number(i, j)` is prime.
static IS_PRIME: [u16; TURNS] = {
    let mut composite = [false; 60 * TURNS];
    let mut table = [0; TURNS];
    let mut position = 1;
    while position < 16 * TURNS {
        let number = number(position / 16, position % 16);
        if !composite[number] {
            table[position / 16] |= 1 << (position % 16);
            let mut multiple = number.saturating_mul(number);
            while multiple < composite.len() {
                composite[multiple] = true;
                multiple += 2 * number;
            }
        }
        position += 1;
    }
    table
};

pub(super) const BLOCKS: usize = {
    let (mut primes, mut turn) = (0, 0);
    while turn < TURNS {
        primes += IS_PRIME[turn].count_ones() as usize;
        turn += 1;
    }
    primes / BLOCK_LEN
};

/// The position of each block's first prime among the bits of [`IS_PRIME`].
static STARTS: [u16; BLOCKS] = {
    let (mut starts, mut primes, mut position) = ([0; BLOCKS], 0, 0);
    while primes < BLOCKS * BLOCK_LEN {
        if primes % BLOCK_LEN == 0 {
            starts[primes / BLOCK_LEN] = position as u16;
        }
        primes += (IS_PRIME[position / 16] >> (position % 16) & 1) as usize;
        position += 1;
    }
    starts
};

/// Whether a prime of block `index` divides n.
pub(super) fn block_divides(n: &[Word], index: usize) -> Mask {
    let mut pairs = [[3, 5]; STREAMS];
    let mut divides = if index == 0 { any_divides(n, &pairs) } else { Mask::FALSE };
    let start = usize::from(STARTS[index]);
    let mut turn = start / 16;
    let mut left = u32::from(IS_PRIME[turn]) & u32::MAX << (start % 16);
    for _ in 0..BLOCK_LEN / (2 * STREAMS) {
        for prime in pairs.as_flattened_mut() {
            while left == 0 {
                turn += 1;
                left = IS_PRIME[turn].into();
            }
            *prime = number(turn, left.trailing_zeros() as usize) as u16;
            left &= left - 1;
        }
        divides = divides | any_divides(n, &pairs);
    }
    divides
}

#[inline(never)]
fn any_divides(n: &[Word], pairs: &[[u16; 2]; STREAMS]) -> Mask {
    group::any_divides(n, pairs)
}

#[cfg(test)]
mod tests {
    use num_bigint::BigUint;

    use super::*;
    use crate::ground::secret::declassify;
    use crate::ground::slices;

    #[test]
    fn each_prime_is_found_in_its_own_block_only() {
        let mersenne = (BigUint::from(1u32) << 127) - 1u32;
        let primes = num_prime::nt_funcs::nprimes(3 + BLOCKS * BLOCK_LEN);
        for (rank, prime) in primes.into_iter().enumerate().skip(1) {
            let n = slices::from_big(&(&mersenne * prime));
            let finders = (0..BLOCKS).filter(|&index| declassify(block_divides(&n, index)));
            assert!(finders.eq([rank.saturating_sub(3) / BLOCK_LEN]), "{prime}");
        }
    }
}
