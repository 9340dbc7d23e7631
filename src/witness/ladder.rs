//! The strong-liar test, written once, one modular product at a time.
//!
//! Write n − 1 = 2^s·d and xᵢ = a^((n − 1) >> i). Then n passes if xₛ = ±1, or xᵢ = −1 for some
//! i < s. A left-to-right exponentiation meets every xᵢ, and s is the last set bit that it meets.
//! So the test compares after every product and starts its verdict afresh at each set bit: it
//! never needs s, and it does the same work for every n of one length.

use zeroize::Zeroize;

use crate::backend::{Comparison, Machine, Moduli};
use crate::ground::{LaneMask, Mask, Word, slices};

/// The lanes that pass, if the last set bit so far is the last of all.
#[derive(Clone, Copy)]
pub(crate) struct Verdict(pub(crate) LaneMask);

impl Verdict {
    pub(crate) const NEW: Self = Self(LaneMask::NONE);

    /// Takes in the next xᵢ. `restart` has the lanes in which bit i of n − 1 is set.
    pub(crate) fn observe(&mut self, restart: LaneMask, x: Comparison) {
        self.0 = x.minus_one | (restart & x.one) | (!restart & self.0);
    }
}

/// The next product. All counts are public.
#[derive(Clone, Copy)]
enum Stage {
    /// Base 2: squares, and doubles if bit `position` is set. Compares from bit `depth` down.
    Doubling {
        position: u32,
        depth: u32,
    },
    /// Raises 2 to `exponent`, with `left` bits to go. That gives R, which cancels the 1/R of the
    /// loaded bases.
    Radix {
        exponent: u32,
        left: u32,
    },
    /// Computes a^entry.
    Table {
        entry: u32,
    },
    /// Squares `squarings` times, then multiplies by the entry for the window at `position`.
    Window {
        position: u32,
        squarings: u32,
    },
    /// Squares for the bits that aligning the windows shifted out.
    Tail {
        squarings: u32,
    },
    Done,
}

/// A strong-liar test in progress.
#[derive(Clone, Copy)]
pub(crate) struct Ladder {
    stage: Stage,
    window: u32,
    /// s mod `window`, which is secret. The exponent is (n − 1) >> `offset`, so a window ends
    /// exactly at bit s. The windows below it are zero, and their squarings give the next xᵢ.
    offset: u32,
    verdict: Verdict,
}

impl Ladder {
    /// Base 2, on a different modulus in each lane. It needs no table and no multiplications.
    ///
    /// Only the lowest `depth` bits are compared, as if s were at most `depth`. Every prime passes
    /// whatever the depth, and with `u32::MAX` this is the full test.
    pub(crate) fn base_two(moduli: Moduli<'_>, depth: u32) -> Self {
        let stage = Stage::Doubling { position: moduli.length.most - 1, depth };
        Self { stage, window: 0, offset: 0, verdict: Verdict::NEW }
    }

    /// The loaded bases, on one modulus, with windows of 1, 2 or 4 bits.
    ///
    /// The bases lack a factor of 2^`radix_bits`: R for integers, and 1 for Montgomery forms.
    pub(crate) fn loaded_bases(n: &[Word], window: u32, radix_bits: u32) -> Self {
        let stage = Stage::radix(radix_bits, u32::BITS - radix_bits.leading_zeros());
        let offset = twos_mod_4(n) & (window - 1);
        Self { stage, window, offset, verdict: Verdict::NEW }
    }

    /// Does one modular product, and returns the lanes that pass once there are none left.
    /// The accumulator must be 1 before the first.
    // As a call it doubles the ladder's own cost, and a mere hint is not always taken.
    #[cfg_attr(any(microcontroller, unoptimised), inline)]
    #[cfg_attr(not(any(microcontroller, unoptimised)), inline(always))]
    pub(crate) fn step(
        &mut self,
        machine: &mut dyn Machine,
        moduli: Moduli<'_>,
    ) -> Option<LaneMask> {
        let window = self.window;
        self.stage = match self.stage {
            Stage::Doubling { position, depth } => {
                let set = lanes_with_bit(moduli, position);
                machine.square(set);
                if position <= depth {
                    let restart = if position == depth { LaneMask::ALL } else { set };
                    self.verdict.observe(restart, machine.compare());
                }
                match position {
                    ..=1 => Stage::Done,
                    _ => Stage::Doubling { position: position - 1, depth },
                }
            }
            Stage::Radix { exponent, left } => {
                square_towards(machine, exponent, left - 1);
                Stage::radix(exponent, left - 1)
            }
            Stage::Table { entry } => {
                machine.multiply(1);
                machine.store(entry as usize);
                if entry + 1 < 1 << window {
                    Stage::Table { entry: entry + 1 }
                } else {
                    machine.reset();
                    let position = (moduli.length.most - 1) & !(window - 1);
                    Stage::Window { position, squarings: 0 }
                }
            }
            Stage::Window { position, squarings: 0 } => {
                let bits = slices::word_at(moduli.words, position) & !Word::from(position == 0);
                let digit = (bits >> self.offset) & ((1 << window) - 1);
                machine.multiply(digit);
                let restart = LaneMask::splat(!Mask::is_zero(digit));
                self.verdict.observe(restart, machine.compare());
                match position.checked_sub(window) {
                    Some(position) => Stage::Window { position, squarings: window },
                    None => Stage::tail(window.saturating_sub(2)),
                }
            }
            Stage::Window { position, squarings } => {
                machine.square_only();
                // The multiplication after the last squaring compares in its place.
                if squarings > 1 {
                    self.verdict.observe(LaneMask::NONE, machine.compare());
                }
                Stage::Window { position, squarings: squarings - 1 }
            }
            Stage::Tail { squarings } => {
                // These reach x₁ from the largest offset. From a smaller one they go on to x₀ and
                // its squares, none of which is ever −1: that would make every prime factor of n,
                // and so n itself, 1 mod 2^(s + 1).
                machine.square_only();
                self.verdict.observe(LaneMask::NONE, machine.compare());
                Stage::tail(squarings - 1)
            }
            Stage::Done => Stage::Done,
        };
        matches!(self.stage, Stage::Done).then_some(self.verdict.0)
    }

    /// Overwrites the secret parts.
    pub(crate) fn wipe(&mut self) {
        self.offset.zeroize();
        self.verdict.0.0.zeroize();
    }

    /// Runs the whole test, and returns the lanes that pass.
    pub(crate) fn run(mut self, machine: &mut dyn Machine, moduli: Moduli<'_>) -> LaneMask {
        machine.reset();
        loop {
            if let Some(passed) = self.step(machine, moduli) {
                return passed;
            }
        }
    }
}

impl Stage {
    fn radix(exponent: u32, left: u32) -> Self {
        if left == 0 { Self::Table { entry: 1 } } else { Self::Radix { exponent, left } }
    }

    fn tail(squarings: u32) -> Self {
        if squarings == 0 { Self::Done } else { Self::Tail { squarings } }
    }
}

/// Sets the accumulator to R. Multiplying a loaded integer by it gives that integer's residue.
pub(crate) fn raise_to_radix(machine: &mut dyn Machine) {
    let exponent = machine.radix_bits();
    machine.reset();
    for position in (0..=exponent.ilog2()).rev() {
        square_towards(machine, exponent, position);
    }
}

/// One step towards 2 to the power of a public `exponent`.
fn square_towards(machine: &mut dyn Machine, exponent: u32, position: u32) {
    machine.square(if exponent >> position & 1 == 1 { LaneMask::ALL } else { LaneMask::NONE });
}

/// The lanes whose modulus has bit `position` set.
#[inline]
fn lanes_with_bit(moduli: Moduli<'_>, position: u32) -> LaneMask {
    let (len, shift) = (moduli.length.words(), position % Word::BITS);
    let (mut lanes, mut index) = (0, moduli.words.len() - len + (position / Word::BITS) as usize);
    // From the last lane down, until the index wraps.
    while let Some(word) = moduli.words.get(index) {
        lanes = lanes << 1 | (word >> shift) as u8 & 1;
        index = index.wrapping_sub(len);
    }
    LaneMask(lanes)
}

/// s mod 4, where 2^s is the largest power of two that divides n − 1.
fn twos_mod_4(n: &[Word]) -> u32 {
    let mut lowest_word = 0;
    for (index, &word) in n.iter().enumerate() {
        let word = word & !Word::from(index == 0);
        lowest_word |= Mask::is_zero(lowest_word).keep(word);
    }
    let lowest_bit = lowest_word & lowest_word.wrapping_neg();
    let lies_in = |nibble: Word| !Mask::is_zero(lowest_bit & (Word::MAX / 15 * nibble));
    (lies_in(0b1010).keep(1) | lies_in(0b1100).keep(2)) as u32
}
