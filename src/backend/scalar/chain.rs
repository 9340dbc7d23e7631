//! The Lucas chain on native words: a product and a square for each bit.

use super::machine::{Scalar, with_machine};
use crate::backend::{Chain, Link, Moduli};
use crate::ground::{Mask, Word, slices};

pub(in crate::backend) fn with_chain(modulus: Moduli<'_>, work: &mut dyn FnMut(&mut dyn Chain)) {
    with_machine(modulus, 3, &mut |machine| work(machine));
}

// The accumulator holds Vₖ and the table's three entries hold 2, P and Vₖ₊₁.
impl Chain for Scalar<'_> {
    fn start(&mut self, parameter: &[Word]) {
        self.ring.settle(self.accumulator);
        let (two, p) = (&mut *self.one, &mut *self.base);
        self.ring.double_if(two, Mask::TRUE);
        slices::assign(p, parameter);
        self.ring.factor().copy_from_slice(self.accumulator);
        self.ring.multiply(p);
        self.ring.settle(p);
        slices::assign(self.accumulator, two);
        slices::assign(self.powers, p);
    }

    fn advance(&mut self, bit: Mask) -> Link {
        let (two, p) = (&*self.one, &*self.base);
        let (v, next) = (&mut *self.accumulator, &mut *self.powers);
        // V₂ₖ = Vₖ² − 2 and V₂ₖ₊₁ = Vₖ·Vₖ₊₁ − P. For a set bit the two terms trade roles.
        slices::swap_if(v, next, bit);
        self.ring.factor().copy_from_slice(v);
        self.ring.multiply(next);
        self.ring.settle(next);
        self.ring.subtract(next, p);
        self.ring.square(v);
        self.ring.settle(v);
        self.ring.subtract(v, two);
        slices::swap_if(v, next, bit);

        let (is_two, is_minus_two) = self.ring.compare(v, two);
        let (is_p, is_minus_p) = self.ring.compare(next, p);
        Link {
            at_unit: (is_two & is_p) | (is_minus_two & is_minus_p),
            at_zero: slices::equal(v, &[]),
        }
    }
}
