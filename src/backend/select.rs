//! Chooses the kernel by the work, and lends it out with its working memory.
//!
//! Lanes are the fastest when they are full. One number alone runs on native words or, if it is
//! long and the back end has AVX2, spread across the vector.

#[cfg(all(target_arch = "x86_64", target_feature = "sse2", target_pointer_width = "64"))]
use super::spread::dispatch as spread;
use super::{Backend, Chain, Machine, Moduli, in_lanes, scalar};
use crate::ground::{MAX_BITS, Word};

/// Stands in for `spread/dispatch.rs` on other targets.
#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2", target_pointer_width = "64")))]
mod spread {
    use super::{Chain, Machine, Moduli, Word};

    #[inline]
    pub(super) fn beats_lanes(_: super::Backend, _: u32) -> bool {
        false
    }

    #[inline]
    pub(super) fn with_one(
        _: super::Backend,
        _: Moduli<'_>,
        _: &mut dyn FnMut(&mut dyn Chain),
    ) -> Option<()> {
        None
    }

    #[inline]
    pub(super) fn with_residue(
        _: super::Backend,
        _: [&[Word]; 3],
        _: &mut dyn FnMut(&mut dyn Machine),
    ) -> Option<()> {
        None
    }
}

impl Backend {
    /// The back end in use: the fastest that the CPU and the build allow.
    #[must_use]
    #[inline]
    pub fn active() -> Self {
        in_lanes::fastest()
    }

    /// The back end for numbers of up to `bits` bits. The lanes' limb bounds end at `MAX_BITS`.
    #[inline]
    pub(crate) fn for_length(bits: u32) -> Self {
        if bits > MAX_BITS { Self::Portable } else { Self::active() }
    }
}

/// Whether two ladders of `bits` bits end sooner [one](with_one) after the other than in lanes.
#[inline]
pub(crate) fn two_are_faster_in_turn(bits: u32) -> bool {
    spread::beats_lanes(Backend::active(), bits)
}

/// Lends `work` the active back end, set up for `moduli` with a table of 2^`window` entries.
#[inline]
pub(crate) fn with_machine<R>(
    moduli: Moduli<'_>,
    window: u32,
    work: impl FnOnce(&mut dyn Machine) -> R,
) -> R {
    returning(work, |work| {
        if in_lanes::with_lanes(moduli, window, &mut |lanes| work(lanes)).is_none() {
            scalar::with_machine(moduli, 1 << window, &mut |scalar| work(scalar));
        }
    })
}

/// [`with_machine`] for one modulus and one base. Only lane 0 counts.
#[inline]
pub(crate) fn with_one<R>(
    modulus: Moduli<'_>,
    window: u32,
    work: impl FnOnce(&mut dyn Machine) -> R,
) -> R {
    // WebAssembly has no carries, so even one lane of limbs beats its native words.
    if cfg!(target_arch = "wasm32") {
        return with_machine(modulus, window, work);
    }
    returning(work, |work| {
        if spread::with_one(Backend::active(), modulus, &mut |one| work(one)).is_none() {
            scalar::with_machine(modulus, 1 << window, &mut |scalar| work(scalar));
        }
    })
}

/// [`with_one`] for a modulus whose length is secret. `one` and `base` are in crypto-bigint's
/// Montgomery form, and `base` is loaded as it is.
#[inline]
pub(crate) fn with_residue<R>(
    [n, one, base]: [&[Word]; 3],
    window: u32,
    work: impl FnOnce(&mut dyn Machine) -> R,
) -> R {
    returning(work, |work| {
        if spread::with_residue(Backend::active(), [n, one, base], work).is_none() {
            scalar::with_blank(n, 1 << window, &mut |scalar| {
                scalar.restore(one, base);
                work(scalar);
            });
        }
    })
}

/// Lends `work` a Lucas chain on one modulus, whose steps are two products each.
#[inline]
pub(crate) fn with_chain<R>(modulus: Moduli<'_>, work: impl FnOnce(&mut dyn Chain) -> R) -> R {
    let (mut work, mut result) = (Some(work), None);
    lend_chain(modulus, &mut |chain| result = work.take().map(|work| work(chain)));
    let Some(result) = result else { unreachable!() };
    result
}

fn lend_chain(modulus: Moduli<'_>, work: &mut dyn FnMut(&mut dyn Chain)) {
    let lent = match Backend::active() {
        // Its four lanes take longer over one product than one number does over two.
        Backend::Avx2 => spread::with_one(Backend::Avx2, modulus, work),
        _ => in_lanes::with_lanes(modulus, 1, work),
    };
    if lent.is_none() {
        scalar::with_chain(modulus, work);
    }
}

/// Gives `work` to a lender that is compiled once, and so cannot know `R`.
#[inline(always)]
fn returning<R>(
    work: impl FnOnce(&mut dyn Machine) -> R,
    lend: impl FnOnce(&mut dyn FnMut(&mut dyn Machine)),
) -> R {
    let (mut work, mut result) = (Some(work), None);
    lend(&mut |machine| result = work.take().map(|work| work(machine)));
    let Some(result) = result else { unreachable!() };
    result
}
