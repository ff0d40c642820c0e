//! Numbering against the generator of random terms and the reader, and shards against the whole.

use super::harness::read_back;
use crate::logic::calculus::PAPER_CALCULI;
use crate::logic::notation::{OutputSyntax, Printer};
use crate::logic::syntax::{Assumptions, Expr, Form};
use crate::logic::verify::random::{Wanted, arbitrary};
use crate::logic::verify::{Count, Shard, Terms};
use fastrand::Rng;
use rustc_hash::FxHashSet;

#[test]
fn each_number_gives_another_closed_term_of_the_size_that_reads_back() {
    for calculus in PAPER_CALCULI {
        let terms = Terms::new(calculus, 30).unwrap();
        for size in [5, 6, 7, 8, 9, 14, 30] {
            let count = terms.of_size(size);
            let mut seen = FxHashSet::default();
            for number in (0..count.min(40)).map(|i| i * (count - 1) / (count.min(40) - 1).max(1)) {
                let term = terms.nth(size, number);
                let text = Printer::new(calculus, OutputSyntax::Canonical).text(&term);
                assert_eq!((term.size(), term.needed_binder_count(), term.free_names().len()), (size, 0, 0), "{text}");
                assert_eq!(read_back(calculus, &Assumptions::default(), &text).expr, term, "{text}");
                assert!(seen.insert(term), "{text} has two numbers");
            }
        }
    }
}

#[test]
fn no_closed_term_is_left_out() {
    const SIZE: usize = 8;
    let is_over_prop = |term: &Expr| {
        term.find_outermost(|part, _| Some(matches!(part.form(), Form::Forall(_)) && part.explicit_domain().is_some()))
            .is_empty()
    };
    for calculus in PAPER_CALCULI {
        let terms = Terms::new(calculus, SIZE).unwrap();
        let all: Vec<Expr> = (0..terms.up_to(SIZE)).map(|number| terms.nth_of_any_size(number)).collect();
        assert_eq!(FxHashSet::from_iter(&all).len() as Count, terms.up_to(SIZE));
        let rng = &mut Rng::with_seed(1);
        let wanted = Wanted { size: 5, is_command: false, is_closed: true, is_annotated: false };
        let random = (0..1000).map(|_| arbitrary(rng, calculus, wanted));
        let small: Vec<Expr> = random.filter(|term| term.size() <= SIZE && is_over_prop(term)).collect();
        assert!(small.len() > 20, "{}", calculus.id);
        assert_eq!(small.iter().find(|term| !all.contains(term)), None, "{}", calculus.id);
    }
}

#[test]
fn shards_split_exactly_and_evenly() {
    for (total, count) in [(0, 3), (2, 5), (10, 1), (10, 5), (101, 7)] {
        let shards = (1..=count).map(|index| Shard { index, count });
        let mut numbers: Vec<Count> =
            shards.clone().flat_map(|shard| (0..shard.share(total)).map(move |n| shard.number(n))).collect();
        numbers.sort_unstable();
        assert_eq!(numbers, (0..total).collect::<Vec<_>>());
        assert!(shards.into_iter().all(|shard| shard.share(total).abs_diff(total / Count::from(count)) <= 1));
    }
}
