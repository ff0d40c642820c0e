//! Choosing the [`BracketTable`] for a text. The parser pairs up keywords such as `if _ then _ else` as it does
//! brackets, so the table depends on the calculus.

use super::heading::may_start_item;
use super::layout::calculus_id;
use crate::logic::calculus::{Calculus, signatures};
use crate::logic::matcher::{BracketTable, Dialect};
use crate::logic::tokens::{Token, span_of};
use crate::support::work::locked;
use std::collections::BTreeMap;
use std::sync::{LazyLock, Mutex};

/// The reason why building a table cannot fail here.
const NO_CLASH: &str = "a calculus whose brackets clash is refused when it is loaded";

/// One table serves all the calculi of the paper that defines λJmse. So when the calculus must be detected, the
/// brackets of the text are paired only once.
static PAPER_BRACKETS: LazyLock<BracketTable> =
    LazyLock::new(|| BracketTable::new(Dialect::Source, &signatures(), &[]).expect(NO_CLASH));

/// The table for a calculus. `None` stands for a calculus of the paper that is yet to be detected.
pub fn bracket_table_of(calculus: Option<&Calculus>) -> &'static BracketTable {
    // A calculus with a notation of its own gets its own table, which is kept here under the address of its signature.
    static CACHE: Mutex<BTreeMap<usize, &BracketTable>> = Mutex::new(BTreeMap::new());
    let has_papers_spellings = |calculus: &&Calculus| {
        calculus.is_from_paper()
            || calculus
                .paper_calculus_with_same_forms()
                .is_some_and(|paper_calculus| std::ptr::eq(paper_calculus.signature(), calculus.signature()))
    };
    let Some(signature) = calculus.filter(|calculus| !has_papers_spellings(calculus)).map(Calculus::signature) else {
        return &PAPER_BRACKETS;
    };
    // `signatures()` adds the paper's forms, so that an error can say which calculus has a form that this one lacks.
    let build = || BracketTable::new(Dialect::Source, &[signature], &signatures()).expect(NO_CLASH);
    locked(&CACHE).entry(std::ptr::from_ref(signature).addr()).or_insert_with(|| Box::leak(Box::new(build())))
}

/// Finds the first `calculus` line that names a known calculus, and returns that calculus. The search works on tokens,
/// because the text cannot be split into declarations until the calculus is known. Only the first ten
/// `calculus` lines that have an id are tried.
pub fn announced_calculus(
    source: &str,
    tokens: &[Token],
    find: impl Fn(&str) -> Option<&'static Calculus>,
) -> Option<&'static Calculus> {
    let keyword_indexes =
        (0..tokens.len()).filter(|index| may_start_item(tokens, *index) && tokens[*index].is("calculus"));
    let mut ids = keyword_indexes.map(|index| calculus_id(&tokens[index + 1..])).filter(|id| !id.is_empty()).take(10);
    ids.find_map(|id| find(source.get(span_of(id))?))
}
