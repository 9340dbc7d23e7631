//! Montgomery arithmetic on residues that the caller holds. For public numbers: nothing is wiped.

use alloc::vec;

use super::ring::Ring;
use crate::ground::Word;

/// Arithmetic on reduced residues, each as long as n, with R as [`radix_bits`](super::radix_bits) says.
pub(crate) struct OpenRing<'a>(Ring<'a>);

/// Lends `work` the arithmetic modulo an odd n.
pub(crate) fn with_open_ring<R>(n: &[Word], work: impl FnOnce(&mut OpenRing<'_>) -> R) -> R {
    work(&mut OpenRing(Ring::new(n, &mut vec![0; Ring::memory(n.len())])))
}

impl OpenRing<'_> {
    /// `x = x²/R`.
    pub(crate) fn square(&mut self, x: &mut [Word]) {
        self.0.square(x);
        self.0.settle(x);
    }

    /// `x = x·y/R`.
    pub(crate) fn multiply(&mut self, x: &mut [Word], y: &[Word]) {
        self.0.factor().copy_from_slice(y);
        self.0.multiply(x);
        self.0.settle(x);
    }

    /// `x = x − y`.
    pub(crate) fn subtract(&self, x: &mut [Word], y: &[Word]) {
        self.0.subtract(x, y);
    }
}
