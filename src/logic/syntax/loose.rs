//! A summary of an expression's loose variables, which lets a walk skip the parts that lack the one it looks for.

use super::Index;

/// Indexes below this have a bit each.
const NEAR: u32 = 12;
const FARTHEST: u32 = u32::MAX >> NEAR;

/// It may claim an index that is absent, but never misses one.
#[derive(Clone, Copy)]
pub struct Loose {
    /// One more than the highest loose index, exactly.
    pub end: Index,
    /// A bit for each near index, and above them a lower bound on the others.
    packed: u32,
}

impl Loose {
    pub const NONE: Loose = Loose::new(0, 0, FARTHEST);

    const fn new(end: Index, near: u32, far: Index) -> Loose {
        Loose { end, packed: far << NEAR | near }
    }

    fn near(self) -> u32 {
        self.packed & ((1 << NEAR) - 1)
    }

    fn far(self) -> Index {
        self.packed >> NEAR
    }

    pub fn of(index: Index) -> Loose {
        if index < NEAR {
            Loose::new(index + 1, 1 << index, FARTHEST)
        } else {
            Loose::new(index + 1, 0, index.min(FARTHEST))
        }
    }

    #[inline]
    pub fn and(self, other: Loose) -> Loose {
        // The lesser number has the lesser bound, which is in its high bits.
        Loose { end: self.end.max(other.end), packed: self.packed.min(other.packed) | self.near() | other.near() }
    }

    /// The summary one binder further out.
    #[inline]
    pub fn outside(self) -> Loose {
        let end = self.end.saturating_sub(1);
        let comes_near = self.end > NEAR && self.far() == NEAR;
        let far = if end > NEAR { (self.far() - 1).max(NEAR) } else { FARTHEST };
        Loose::new(end, self.near() >> 1 | u32::from(comes_near) << (NEAR - 1), far)
    }

    pub fn may_have(self, index: Index) -> bool {
        index < self.end && if index < NEAR { self.near() >> index & 1 == 1 } else { index >= self.far() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_never_misses_an_index_and_is_exact_for_one() {
        let mut random = fastrand::Rng::with_seed(1);
        for count in (1..5).cycle().take(400) {
            let mut indexes: Vec<Index> = (0..count).map(|_| random.u32(..40)).collect();
            let mut summary = indexes.iter().fold(Loose::NONE, |summary, index| summary.and(Loose::of(*index)));
            while !indexes.is_empty() {
                assert!(indexes.iter().all(|index| summary.may_have(*index)));
                assert!(count > 1 || (0..50).filter(|index| summary.may_have(*index)).count() == 1);
                (indexes, summary) =
                    (indexes.iter().filter_map(|index| index.checked_sub(1)).collect(), summary.outside());
            }
            assert_eq!(summary.end, 0);
        }
    }
}
