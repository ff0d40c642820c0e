//! A summary of the loose variables of an expression. A de Bruijn index is *loose* if its binder lies outside the
//! expression.
//!
//! A walk that looks for one variable uses the summary to skip the parts that lack it. The summary is exact for the
//! *near* indexes, which are those below [`NEAR_INDEXES`]. For the other, *far* indexes, it keeps only a range.

use super::DeBruijnIndex;

/// Each index below this number has a bit of its own in the summary.
const NEAR_INDEXES: u32 = 12;
/// The largest lower bound on the far indexes that fits in a summary. A summary with no far indexes has this bound.
const LARGEST_FAR_BOUND: u32 = u32::MAX >> NEAR_INDEXES;

/// A set of loose indexes, approximated: the summary may claim an index that is absent, but never misses one.
#[derive(Clone, Copy)]
pub struct Loose {
    /// One more than the highest loose index, or 0 if there is none. This number is exact.
    pub end: DeBruijnIndex,
    /// The low bits are the set of near indexes. The high bits are a lower bound on the far indexes.
    packed: u32,
}

impl Loose {
    pub const NONE: Loose = Loose::new(0, 0, LARGEST_FAR_BOUND);

    const fn new(end: DeBruijnIndex, near: u32, far: DeBruijnIndex) -> Loose {
        Loose { end, packed: far << NEAR_INDEXES | near }
    }

    /// The set of near indexes, with one bit for each.
    fn near(self) -> u32 {
        self.packed & ((1 << NEAR_INDEXES) - 1)
    }

    /// A number that no far index is below.
    fn far(self) -> DeBruijnIndex {
        self.packed >> NEAR_INDEXES
    }

    /// The summary of a single variable.
    pub fn of(index: DeBruijnIndex) -> Loose {
        if index < NEAR_INDEXES {
            Loose::new(index + 1, 1 << index, LARGEST_FAR_BOUND)
        } else {
            Loose::new(index + 1, 0, index.min(LARGEST_FAR_BOUND))
        }
    }

    #[inline]
    pub fn union(self, other: Loose) -> Loose {
        // The lower bound is in the high bits, so `min` picks the smaller bound. Both near sets are then added to it.
        Loose { end: self.end.max(other.end), packed: self.packed.min(other.packed) | self.near() | other.near() }
    }

    /// The summary as seen from outside the nearest binder: index 0 is gone, and every other index is one lower.
    #[inline]
    pub fn outside(self) -> Loose {
        let end = self.end.saturating_sub(1);
        let far_index_becomes_near = self.end > NEAR_INDEXES && self.far() == NEAR_INDEXES;
        let far = if end > NEAR_INDEXES { (self.far() - 1).max(NEAR_INDEXES) } else { LARGEST_FAR_BOUND };
        let highest_near_bit = u32::from(far_index_becomes_near) << (NEAR_INDEXES - 1);
        Loose::new(end, (self.near() >> 1) | highest_near_bit, far)
    }

    /// Whether the index may be loose. The answer is false only if it is certainly absent.
    pub fn may_have(self, index: DeBruijnIndex) -> bool {
        if index >= self.end {
            return false;
        }
        if index < NEAR_INDEXES { self.near() >> index & 1 == 1 } else { index >= self.far() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_never_misses_an_index_and_is_exact_for_one() {
        let mut random = fastrand::Rng::with_seed(1);
        for count in (1..5).cycle().take(400) {
            let mut indexes: Vec<DeBruijnIndex> = (0..count).map(|_| random.u32(..40)).collect();
            let mut summary = indexes.iter().fold(Loose::NONE, |summary, index| summary.union(Loose::of(*index)));
            while !indexes.is_empty() {
                assert!(indexes.iter().all(|index| summary.may_have(*index)));
                assert!(count > 1 || (0..50).filter(|index| summary.may_have(*index)).count() == 1);
                indexes = indexes.iter().filter_map(|index| index.checked_sub(1)).collect();
                summary = summary.outside();
            }
            assert_eq!(summary.end, 0);
        }
    }
}
