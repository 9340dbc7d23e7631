//! The register machine on one lane of native words.

use super::ring::Ring;
use crate::backend::{Comparison, Machine, Moduli};
use crate::ground::{LaneMask, Mask, Word, scratch, slices, take};

/// All the state of a ladder with 1-bit windows: the accumulator, and table entries 0 and 1.
pub(crate) struct Registers<'a> {
    pub(crate) accumulator: &'a mut [Word],
    pub(crate) one: &'a mut [Word],
    pub(crate) base: &'a mut [Word],
}

/// The one-lane register machine.
pub(crate) struct Scalar<'a> {
    pub(super) ring: Ring<'a>,
    pub(super) accumulator: &'a mut [Word],
    pub(super) one: &'a mut [Word],
    pub(super) base: &'a mut [Word],
    /// The table from entry 2 on.
    pub(super) powers: &'a mut [Word],
}

/// Lends `work` a machine for one modulus, with a table of `entries`.
pub(crate) fn with_machine(
    modulus: Moduli<'_>,
    entries: usize,
    work: &mut dyn FnMut(&mut Scalar<'_>),
) {
    with_blank(modulus.words, entries, &mut |machine| {
        machine.set_up(modulus.length.least);
        work(machine);
    });
}

/// Lends `work` a machine whose registers it must [`restore`](Scalar::restore) first.
pub(crate) fn with_blank(n: &[Word], entries: usize, work: &mut dyn FnMut(&mut Scalar<'_>)) {
    scratch::with_words(3 * n.len() + Scalar::memory(n.len(), entries), |mut memory| {
        let [accumulator, one, base] = [(); 3].map(|()| take(&mut memory, n.len()));
        work(&mut Scalar::new(n, Registers { accumulator, one, base }, memory));
    });
}

/// Lends `work` a machine on the caller's registers, each as long as `n`.
#[inline]
pub(crate) fn with_registers<R: Default>(
    n: &[Word],
    registers: Registers<'_>,
    entries: usize,
    mut work: impl FnMut(&mut Scalar<'_>) -> R,
) -> R {
    let Registers { accumulator, one, base } = registers;
    scratch::with_words(Scalar::memory(n.len(), entries), |memory| {
        let machine = &mut Scalar::new(n, Registers { accumulator, one, base }, memory);
        let result = work(machine);
        machine.ring.settle(machine.accumulator);
        result
    })
}

/// `x = x·2^bits mod n`, for an x below n.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2", target_pointer_width = "64"))]
pub(in crate::backend) fn shift_up(x: &mut [Word], bits: u32, n: &[Word]) {
    scratch::with_words(2 * n.len(), |product| Ring::new(n, product).shift_up(x, bits));
}

impl<'a> Scalar<'a> {
    /// The words needed beyond the [`Registers`]: the product, and all but two entries.
    fn memory(len: usize, entries: usize) -> usize {
        Ring::memory(len) + entries.saturating_sub(2) * len
    }

    #[inline]
    fn new(n: &'a [Word], registers: Registers<'a>, mut memory: &'a mut [Word]) -> Self {
        let Registers { accumulator, one, base } = registers;
        let ring = Ring::new(n, take(&mut memory, Ring::memory(n.len())));
        Self { ring, accumulator, one, base, powers: memory }
    }

    /// Sets the accumulator and entry 0 to 1, for a modulus of at least `least_bits` bits.
    pub(crate) fn set_up(&mut self, least_bits: u32) {
        self.ring.write_one(self.one, least_bits);
        self.reset();
    }

    /// See [`Ring::forgo_adx`].
    #[cfg(any(test, strong_witness_backend = "ifma-model"))]
    #[cfg_attr(not(test), allow(dead_code, reason = "the fuzz target calls it"))]
    pub(crate) fn forgo_adx(&mut self) -> bool {
        self.ring.forgo_adx()
    }

    /// [`set_up`](Self::set_up) from 2^(BITS·len) mod n, which needs no length. Loads `base` too.
    pub(crate) fn restore(&mut self, one: &[Word], base: &[Word]) {
        slices::assign(self.one, one);
        self.ring
            .shift_up(self.one, self.ring.radix_bits() - self.ring.n.len() as u32 * Word::BITS);
        self.reset();
        self.load_bases(base);
    }
}

impl Machine for Scalar<'_> {
    fn radix_bits(&self) -> u32 {
        self.ring.radix_bits()
    }

    fn load_bases(&mut self, bases: &[Word]) {
        slices::assign(self.base, bases);
    }

    fn reset(&mut self) {
        self.ring.settle(self.accumulator);
        slices::assign(self.accumulator, self.one);
    }

    fn square(&mut self, double: LaneMask) {
        self.ring.square(self.accumulator);
        self.ring.double_if(self.accumulator, double.lane(0));
    }

    fn square_only(&mut self) {
        self.ring.square(self.accumulator);
    }

    fn multiply(&mut self, secret_entry: Word) {
        let (mut entry, mut rest, mut index) = (&*self.base, &*self.powers, 1);
        let factor = self.ring.factor();
        slices::assign(factor, self.one);
        loop {
            let wanted = Mask::equal(index, secret_entry);
            for (selected, &word) in factor.iter_mut().zip(entry) {
                *selected = wanted.select(word, *selected);
            }
            let Some(next) = rest.split_at_checked(entry.len()) else { break };
            ((entry, rest), index) = (next, index + 1);
        }
        self.ring.multiply(self.accumulator);
    }

    fn store(&mut self, entry: usize) {
        self.ring.show(self.accumulator);
        let len = self.accumulator.len();
        let slot = match entry.checked_sub(2) {
            Some(power) => &mut self.powers[power * len..][..len],
            None => &mut *self.base,
        };
        slices::assign(slot, self.accumulator);
    }

    fn compare(&mut self) -> Comparison {
        self.ring.show(self.accumulator);
        let (one, minus_one) = self.ring.compare(self.accumulator, self.one);
        Comparison { one: LaneMask::splat(one), minus_one: LaneMask::splat(minus_one) }
    }
}
