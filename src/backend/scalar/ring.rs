//! Fully reduced Montgomery residues on native words.
//!
//! A kernel may keep a product to itself, and leave x as it was. Until [`Ring::settle`], only more
//! products and doublings of that same x may follow.

#[cfg(all(target_arch = "x86_64", target_pointer_width = "64"))]
use super::adx::Adx;
use super::kernel;
#[cfg(riscv_multiplier)]
use super::riscv32::{self, Limbs};
#[cfg(cortex_m = "umaal")]
use super::umaal::Umaal;
use crate::ground::word::{BITS, Word};
use crate::ground::{Mask, slices, word};

/// Returns the result of a call to the ADX kernel, where that is in use.
macro_rules! prefer_adx {
    ($ring:ident.$($call:tt)*) => {
        #[cfg(all(target_arch = "x86_64", target_pointer_width = "64"))]
        if let Some(adx) = &$ring.adx {
            return adx.$($call)*;
        }
    };
}

/// log₂ R for a modulus of `len` words.
#[inline]
pub(crate) fn radix_bits(len: usize) -> u32 {
    #[cfg(riscv_multiplier)]
    if let Some(bits) = riscv32::radix_bits(len) {
        return bits;
    }
    len as u32 * BITS
}

/// A modulus, and room for one double-length product.
pub(super) struct Ring<'a> {
    pub(super) n: &'a [Word],
    neg_inverse: Word,
    product: &'a mut [Word],
    #[cfg(all(target_arch = "x86_64", target_pointer_width = "64"))]
    adx: Option<Adx<'a>>,
    #[cfg(riscv_multiplier)]
    limbs: Option<Limbs<'a>>,
}

impl<'a> Ring<'a> {
    /// The words of the product, for a modulus of `len` words.
    #[inline]
    pub(super) fn memory(len: usize) -> usize {
        #[cfg(riscv_multiplier)]
        if let Some(words) = riscv32::memory(len) {
            return words;
        }
        2 * len
    }

    pub(super) fn new(n: &'a [Word], product: &'a mut [Word]) -> Self {
        let neg_inverse = word::inverse(slices::get(n, 0)).wrapping_neg();
        Self {
            n,
            neg_inverse,
            #[cfg(riscv_multiplier)]
            limbs: Limbs::new(n, neg_inverse, product),
            product,
            #[cfg(all(target_arch = "x86_64", target_pointer_width = "64"))]
            adx: Adx::new(n, neg_inverse),
        }
    }

    /// Falls back on the portable kernel, so that one build can test both. Returns whether the ADX
    /// kernel was in use.
    #[cfg(any(test, strong_witness_backend = "ifma-model"))]
    pub(super) fn forgo_adx(&mut self) -> bool {
        #[cfg(all(target_arch = "x86_64", target_pointer_width = "64"))]
        if self.adx.take().is_some() {
            return true;
        }
        false
    }

    pub(super) fn radix_bits(&self) -> u32 {
        radix_bits(self.n.len())
    }

    /// `x = R mod n`, by doubling a power of two that is known to be below n.
    pub(super) fn write_one(&mut self, x: &mut [Word], least_bits: u32) {
        x.fill(0);
        slices::set_bit(x, least_bits - 1);
        self.shift_up(x, self.radix_bits() - (least_bits - 1));
    }

    /// `x = x·2^bits mod n`.
    #[inline]
    pub(super) fn shift_up(&mut self, x: &mut [Word], bits: u32) {
        for _ in 0..bits {
            self.double_if(x, Mask::TRUE);
        }
    }

    #[cfg_attr(not(microcontroller), inline)]
    pub(super) fn square(&mut self, x: &mut [Word]) {
        prefer_adx!(self.square(self.product, x));
        #[cfg(cortex_m = "umaal")]
        if let Some(umaal) = Umaal::new(self.n, self.neg_inverse) {
            return umaal.square(self.product, x);
        }
        #[cfg(riscv_multiplier)]
        if let Some(limbs) = &mut self.limbs {
            return limbs.square(self.product, x);
        }
        kernel::square(self.product, x);
        self.reduce_into(x);
    }

    /// Where the next [`multiply`](Self::multiply) takes its factor from. It is the half of the
    /// product that the kernel can spare, which saves a small core a register.
    pub(super) fn factor(&mut self) -> &mut [Word] {
        #[cfg(riscv_multiplier)]
        if self.limbs.is_some() {
            return &mut self.product[..self.n.len()];
        }
        &mut self.product[self.n.len()..]
    }

    /// `x = x·factor/R`. One of the two may be unreduced.
    pub(super) fn multiply(&mut self, x: &mut [Word]) {
        prefer_adx!(self.multiply(self.product, x));
        #[cfg(cortex_m = "umaal")]
        if let Some(umaal) = Umaal::new(self.n, self.neg_inverse) {
            return umaal.multiply(self.product, x);
        }
        #[cfg(riscv_multiplier)]
        if let Some(limbs) = &mut self.limbs {
            return limbs.multiply(self.product, x);
        }
        kernel::multiply(self.product, x);
        self.reduce_into(x);
    }

    pub(super) fn double_if(&mut self, x: &mut [Word], condition: Mask) {
        prefer_adx!(self.double_if(self.product, x, condition));
        #[cfg(cortex_m = "umaal")]
        if let Some(umaal) = Umaal::new(self.n, self.neg_inverse) {
            return umaal.double_if(self.product, x, condition);
        }
        #[cfg(riscv_multiplier)]
        if self.limbs.as_mut().is_some_and(|limbs| limbs.defers_doubling(condition)) {
            return;
        }
        self.settle(x);
        self.double_words_if(x, condition);
    }

    /// Brings x up to date, for reading only.
    #[inline(always)]
    #[cfg_attr(
        not(riscv_multiplier),
        expect(unused_variables, reason = "no other kernel keeps a product")
    )]
    pub(super) fn show(&mut self, x: &mut [Word]) {
        #[cfg(riscv_multiplier)]
        if let Some(limbs) = &self.limbs
            && let Some(condition) = limbs.write(self.product, x)
        {
            self.double_words_if(x, condition);
        }
    }

    /// Brings x up to date, for any use.
    #[inline(always)]
    pub(super) fn settle(&mut self, x: &mut [Word]) {
        self.show(x);
        #[cfg(riscv_multiplier)]
        if let Some(limbs) = &mut self.limbs {
            limbs.forget();
        }
    }

    #[inline]
    fn double_words_if(&mut self, x: &mut [Word], condition: Mask) {
        let mut carry = 0;
        for (sum, &limb) in self.factor().iter_mut().zip(&*x) {
            (*sum, carry) = (condition.select(limb << 1 | carry, limb), limb >> (BITS - 1));
        }
        let carry = condition.keep(carry);
        self.subtract_once(x, carry);
    }

    pub(super) fn subtract(&self, x: &mut [Word], y: &[Word]) {
        prefer_adx!(self.subtract(x, y));
        let borrow = slices::sub(x, y);
        slices::add_if(x, self.n, Mask::from_bit(borrow));
    }

    /// Whether x = y, and whether x + y = n.
    pub(super) fn compare(&self, x: &[Word], y: &[Word]) -> (Mask, Mask) {
        prefer_adx!(self.compare(x, y));
        let (mut from_y, mut from_minus_y, mut carry) = (0, 0, 0);
        for ((&x, &y), &n) in x.iter().zip(y).zip(self.n) {
            let sum;
            (sum, carry) = word::add_carry(x, y, carry);
            from_y |= x ^ y;
            from_minus_y |= sum ^ n;
        }
        (Mask::is_zero(from_y), Mask::is_zero(from_minus_y | carry))
    }

    /// `x = product/R mod n`. The product is below R·n, so the quotient is below 2n.
    fn reduce_into(&mut self, x: &mut [Word]) {
        let carry = kernel::reduce(self.product, self.n, self.neg_inverse);
        self.subtract_once(x, carry);
    }

    /// `x = v mod n`, where v < 2n is `carry` followed by the [`factor`](Self::factor)'s words.
    fn subtract_once(&mut self, x: &mut [Word], carry: Word) {
        let (n, value) = (self.n, &*self.factor());
        let borrow = kernel::subtract(x, value, n);
        let below_n = Mask::from_bit(borrow & !carry);
        for (x, &value) in x.iter_mut().zip(value) {
            *x = below_n.select(value, *x);
        }
    }
}
