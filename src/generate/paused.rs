//! An exponentiation in registers that the search keeps, so that it can span several steps.

use super::candidates::Sequence;
use super::pipeline::{Job, Pipeline};
use crate::backend::scalar::Registers;
use crate::backend::{Moduli, scalar};
use crate::ground::scratch::wipe;
use crate::ground::{MEMORY_IS_SCARCE, Word};
use crate::witness::{self, FILTER_DEPTH, Ladder};

/// The exponentiation that is under way, if one is.
pub(super) type Running = Option<(Job, Ladder)>;

pub(super) struct Paused<'a> {
    pub(super) running: &'a mut Running,
    /// The modulus, and then the [`Registers`].
    pub(super) numbers: [&'a mut [Word]; 4],
}

impl Paused<'_> {
    /// Forgets and wipes the exponentiation, if there is one.
    pub(super) fn discard(&mut self) {
        if let Some((_, ladder)) = self.running {
            ladder.wipe();
            *self.running = None;
            self.numbers.iter_mut().for_each(|number| wipe(number));
        }
    }

    /// [`Pipeline::step`]. A small core works in these registers, and needs no others.
    #[inline(always)]
    pub(super) fn step_whole(&mut self, pipeline: &mut Pipeline, sequence: &Sequence<'_>) {
        self.discard();
        if MEMORY_IS_SCARCE {
            self.step(pipeline, sequence, None);
        } else {
            pipeline.step(sequence, None);
        }
    }

    /// Divides, or works on an exponentiation: to its end, or for `limit` products, which starting
    /// it uses up.
    pub(super) fn step(
        &mut self,
        pipeline: &mut Pipeline,
        sequence: &Sequence<'_>,
        limit: Option<u32>,
    ) {
        let (length, starts) = (sequence.plan.length, self.running.is_none());
        let [n, accumulator, one, base] = &mut self.numbers;
        // A larger window would need its table kept between steps.
        let window = if limit.is_some() { 1 } else { witness::window_for(length.most) };
        let products = limit.unwrap_or(u32::MAX);
        let (job, ladder) = match &mut *self.running {
            Some(running) => running,
            idle => {
                let Some(job) = pipeline.job(sequence, 1) else {
                    pipeline.sieve_in(sequence, 1, products.min(length.most / 2), n, accumulator);
                    wipe(n);
                    return wipe(accumulator);
                };
                pipeline.write_moduli(sequence, n, accumulator);
                let ladder = if let Job::Filter { .. } = job {
                    Ladder::base_two(Moduli { words: n, length }, FILTER_DEPTH)
                } else {
                    pipeline.write_bases(sequence, base, n, accumulator);
                    Ladder::loaded_bases(n, window, scalar::radix_bits(n.len()))
                };
                idle.insert((job, ladder))
            }
        };
        let products = if starts && limit.is_some() { 0 } else { products };
        let registers = Registers { accumulator, one, base };
        let passed = scalar::with_registers(n, registers, 1 << window, |machine| {
            if starts {
                machine.set_up(length.least);
            }
            (0..products).find_map(|_| ladder.step(machine, Moduli { words: n, length }))
        });
        if let Some(passed) = passed {
            pipeline.record(sequence, *job, passed);
            self.discard();
        }
    }
}
