//! Runs the RISC-V kernel on extreme limbs, which no public call can steer it to, beside schoolbook
//! arithmetic. For each job it prints the wrong results, and the least and greatest column.

#![no_std]
#![no_main]

#[path = "../board/mod.rs"]
mod board;
#[path = "../../../../src/backend/scalar/riscv32/strips.rs"]
mod strips;

use board::Job;
use semihosting::println;
use strips::Rows;

const BITS: u32 = 28;
const HALF: i32 = 1 << (BITS - 1);
const LOW_BITS: i32 = (1 << BITS) - 1;
const MOST_ROWS: usize = 80;
/// Fills the words past a product, which must stay as they are.
const GUARD: i32 = 0x5a5a_5a5a;

type Columns<T> = [T; 2 * MOST_ROWS + 1];

#[board::entry]
fn start() -> ! {
    Job::run_all(|job| {
        let rows = Rows::at_least(job.bits() as usize);
        let mut trial = Trial { rows, state: job.bits(), wrong: 0, least: 0, greatest: 0 };
        (0..job.limit()).for_each(|_| trial.run());
        println!("{} {} {}", trial.wrong, trial.least, trial.greatest);
    })
}

struct Trial {
    rows: Rows,
    state: u32,
    wrong: u32,
    least: i32,
    greatest: i32,
}

impl Trial {
    fn run(&mut self) {
        let (len, mut a, b) = (self.rows.len(), self.limbs(), self.limbs());
        a[0] &= !1;
        for squares in [false, true] {
            let mut product = [GUARD; _];
            product[..len].fill(0);
            product[len..2 * len].copy_from_slice(&a[..len]);
            let mut expected = [0; _];
            for (row, &limb) in a[..len].iter().enumerate() {
                add_row(&mut expected[row..], limb, if squares { &a[..len] } else { &b[..len] });
            }
            match squares {
                true => self.rows.half_square(&mut product),
                false => self.rows.multiply(&mut product, &b),
            }
            self.compare(&product, 1 + i64::from(squares), &expected, 0);
            self.reduce(product);
        }
    }

    fn reduce(&mut self, mut product: Columns<i32>) {
        let (len, mut n) = (self.rows.len(), self.limbs());
        n[0] |= 1;
        let newton = |x: i32, _| x.wrapping_mul(n[0].wrapping_mul(x).wrapping_add(2));
        let neg_inverse = (0..5).fold(1, newton);
        let (mut expected, digits) = (product.map(i64::from), self.limbs());
        for row in 0..len {
            // Sets the low bits so that this row's digit is an extreme one too.
            let change = -(expected[row] + i64::from(digits[row]) * i64::from(n[0])) as i32;
            let old = product[row];
            product[row] = old & !LOW_BITS | old.wrapping_add(change) & LOW_BITS;
            expected[row] += i64::from(product[row] - old);
            add_row(&mut expected[row..], digits[row], &n[..len]);
            expected[row + 1] += expected[row] >> BITS;
        }
        self.rows.reduce(&mut product, &n, neg_inverse as u32);
        self.compare(&product, 1, &expected, len);
    }

    /// Requires that `scale`·`product` equal `expected`, from column `first` up.
    fn compare(
        &mut self,
        product: &Columns<i32>,
        scale: i64,
        expected: &Columns<i64>,
        first: usize,
    ) {
        let (end, mut difference, mut right) = (2 * self.rows.len(), 0, true);
        for (&column, expected) in product[first..end].iter().zip(&expected[first..]) {
            (self.least, self.greatest) = (self.least.min(column), self.greatest.max(column));
            difference += scale * i64::from(column) - expected;
            right &= difference % (1 << BITS) == 0;
            difference >>= BITS;
        }
        right &= difference == 0 && product[end..].iter().all(|&word| word == GUARD);
        self.wrong += u32::from(!right);
    }

    /// Limbs near the ends of their range, with signs that repeat. The distance from the end sets
    /// how the products round.
    fn limbs(&mut self) -> [i32; MOST_ROWS] {
        let (signs, period) = (self.random(), 1 << (self.random() % 5));
        let (distances, is_constant) = (1 << (self.random() % (BITS + 1)), self.random() & 1 == 1);
        let mut distance = self.random();
        core::array::from_fn(|index| {
            distance = if is_constant { distance } else { self.random() };
            let limb = HALF - 1 - (distance % distances) as i32;
            if signs >> (index % period) & 1 == 1 { !limb } else { limb }
        })
    }

    /// Marsaglia's xorshift.
    fn random(&mut self) -> u32 {
        self.state ^= self.state << 13;
        self.state ^= self.state >> 17;
        self.state ^= self.state << 5;
        self.state
    }
}

fn add_row(columns: &mut [i64], factor: i32, limbs: &[i32]) {
    for (column, &limb) in columns.iter_mut().zip(limbs) {
        *column += i64::from(factor) * i64::from(limb);
    }
}
