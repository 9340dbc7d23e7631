//! Products and Montgomery reduction on signed limbs of 28 bits, in strips of eight or five rows.
//!
//! A strip keeps a block of one operand and the columns under it in registers, while the other operand
//! streams past. Sums in memory have one signed word for each column, with the carries not yet moved.
//! `tests/microcontrollers/check.py strips` drives the columns close to the bounds below.
//!
//! # Columns
//!
//! An open column is two registers. `low` is the sum of its terms modulo 2^32, by `mul`. `high` is the sum
//! of each term over 2^28, rounded, by `mulh` with one factor times 16. The column closes when `high` is
//! carried to the next `low`. What stays is `low − high·2^28`, which is exact if it fits a signed word.
//!
//! In units of 2^28 that means from −8 to 8. Limbs lie in [−2^27, 2^27), so a column keeps:
//!
//! | Units | From |
//! |---|---|
//! | 0 to 1 | the word in memory, whose top bits joined `high` |
//! | 0 to 4 | at most four products rounded down |
//! | −4 to 0 | at most four rounded up, by negating their rows |
//! | ±2 | the carry: at most eight products of 2^54 |
//! | 0 to ½ | in a square, the odd half of the next limb's square |
//! | ±¼ | in a reduction, a strip's last carry, which is added to a closed column |
//!
//! The roundings and the word's top bits move a carry by less than 16, so the sum lies within −6.3 and 7.8.

use core::arch::naked_asm;

const WIDE: usize = 8;
const NARROW: usize = 5;

/// A positive number of limbs, as rows of wide strips and then of narrow ones.
#[derive(Clone, Copy)]
pub(super) struct Rows {
    wide: usize,
    all: usize,
}

impl Rows {
    /// The fewest rows from `limbs` up that strips can cover.
    pub(super) fn at_least(limbs: usize) -> Self {
        let mut all = limbs.max(NARROW);
        loop {
            // 5·5 ≡ 1 mod 8, so this many narrow strips leave a multiple of eight rows.
            let narrow = all * NARROW % WIDE;
            if let Some(wide) = all.checked_sub(narrow * NARROW) {
                return Self { wide, all };
            }
            all += 1;
        }
    }

    #[inline(always)]
    pub(super) fn len(self) -> usize {
        self.all
    }

    /// `product = a·b`, where `product` holds zeros and then b.
    #[inline(always)]
    pub(super) fn multiply(self, product: &mut [i32], a: &[i32]) {
        self.run(multiply_strips, product, Some(a), 0);
    }

    /// `product = a²/2`, where `product` holds zeros and then a, which is even.
    #[inline(always)]
    pub(super) fn half_square(self, product: &mut [i32]) {
        self.run(square_strips, product, None, 0);
    }

    /// Adds the multiple of `n` that clears the low half of `product`. Its factor has signed limbs too.
    /// Only the high half is meaningful afterwards.
    #[inline(always)]
    pub(super) fn reduce(self, product: &mut [i32], n: &[i32], neg_inverse: u32) {
        self.run(reduce_strips, product, Some(n), neg_inverse << 4);
    }

    #[inline(always)]
    fn run(self, strips: Strips, product: &mut [i32], operand: Option<&[i32]>, inverse: u32) {
        let product = product[..2 * self.all].as_mut_ptr_range();
        let operand = match operand {
            Some(operand) => operand[..self.all].as_ptr(),
            None => product.end,
        };
        // SAFETY: the slices were cut to their lengths, and `at_least` made the rows. The strip at row r
        // touches no word past r + `all` + its width, and the widths add up to `all`. Only a square
        // takes the product's end in place of an operand.
        unsafe { strips(product.start, operand, 4 * self.all, 4 * self.wide, inverse) }
    }
}

/// Takes the product, the streamed operand, the bytes in all rows and in wide ones, and −16/n mod 2^32.
type Strips = unsafe extern "C" fn(*mut i32, *const i32, usize, usize, u32);

macro_rules! strips {
    ($name:ident, $strip:literal) => {
        #[unsafe(naked)]
        unsafe extern "C" fn $name(_: *mut i32, _: *const i32, _: usize, _: usize, _: u32) {
            naked_asm!(
                // Link-time optimisation assembles this without the target's features.
                ".option push",
                ".option arch, +m",
                include_str!("strips.s"),
                concat!("all_strips ", $strip),
                "forget_macros",
                ".option pop",
            )
        }
    };
}

strips!(multiply_strips, "multiply_strip");
strips!(square_strips, "square_strip");
strips!(reduce_strips, "reduce_strip");
