//! The portable back end: one lane of native words.

#[cfg(all(target_arch = "x86_64", target_pointer_width = "64"))]
mod adx;
#[cfg(cortex_m = "baseline")]
mod armv6m;
mod chain;
mod kernel;
mod machine;
#[cfg(feature = "proof")]
mod open_ring;
mod ring;
#[cfg(riscv_multiplier)]
mod riscv32;
mod short;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod slow_vectors;
mod strips;
pub(crate) mod u64_chains;
#[cfg(cortex_m = "umaal")]
mod umaal;

pub(super) use chain::with_chain;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2", target_pointer_width = "64"))]
pub(super) use machine::shift_up;
pub(crate) use machine::{Registers, with_blank, with_machine, with_registers};
#[cfg(feature = "proof")]
pub(crate) use open_ring::{OpenRing, with_open_ring};
pub(crate) use ring::radix_bits;
pub(crate) use short::PowerOfTwo;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub(crate) use slow_vectors::outruns_avx2;
