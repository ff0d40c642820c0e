//! The prelude: combinators, Booleans, arithmetic, pairs and lists, written in `src/preludes/` for each way to apply a function.

use super::document::Definition;
use super::read::{ReadOptions, read};
use crate::logic::calculus::{self, Calculus, JMSE, JMSE_2, LAMBDA_2, LMMT};
use crate::logic::signature::Signature;
use crate::logic::syntax::{Expr, Form};
use crate::support::source::Source;
use crate::support::work::locked;
use std::sync::Mutex;

const LAMBDA: &str = include_str!("../../preludes/lambda.cut");

/// The first prelude lacked this name, so a stored file may pass it around as a free one, as in `n S Z`. It is the
/// combinator only where it is applied, or stands alone.
pub const NEWER_NAME: &str = "Z";

/// The names of the terms, which are the same in each calculus.
pub fn names() -> impl Iterator<Item = &'static str> {
    LAMBDA.lines().filter_map(|line| line.strip_prefix("def ")?.split(' ').next())
}

/// A λ-term with the applications of another calculus.
fn with_applications(calculus: &Calculus, term: &Expr) -> Expr {
    let term = term.map_children(|_, child| with_applications(calculus, child));
    term.as_pair(Form::App).map_or_else(|| term.clone(), |(t, u)| calculus.apply(t, u))
}

/// The file that serves a calculus, and the calculus that it is written in. One with no functions has none.
fn file(calculus: &Calculus) -> Option<(&'static Calculus, &'static str)> {
    let has = |other: &Calculus| calculus.has_quantifiers() && calculus.signature().extends(other.signature());
    Some(match calculus.kin()? {
        _ if has(&JMSE_2) => (&JMSE_2, include_str!("../../preludes/2jmse.cut")),
        _ if has(&LAMBDA_2) => (&LAMBDA_2, include_str!("../../preludes/lambda2.cut")),
        kin if *kin == JMSE => (kin, include_str!("../../preludes/jmse.cut")),
        kin if *kin == LMMT => (kin, include_str!("../../preludes/lmmt.cut")),
        _ => (&calculus::LAMBDA, LAMBDA),
    })
}

fn read_for(calculus: &Calculus) -> Vec<Definition> {
    let Some((own, text)) = file(calculus) else { return Vec::new() };
    let options = ReadOptions { calculus: Some(own), may_be_empty: true, ..ReadOptions::default() };
    let mut definitions = read(&Source::new("prelude", text), options).expect("a test reads each prelude").definitions;
    definitions.retain(|definition| !calculus.signature().is_keyword(definition.name));
    for value in
        definitions.iter_mut().flat_map(|definition| &mut definition.value).filter(|_| own.kin() != calculus.kin())
    {
        *value = with_applications(calculus, value);
    }
    definitions
}

/// Without the names that are words of the calculus's forms.
pub fn definitions(calculus: &Calculus) -> &'static [Definition] {
    static KNOWN: Mutex<Vec<(&Signature, &[Definition])>> = Mutex::new(Vec::new());
    let signature = calculus.signature();
    let known = locked(&KNOWN).iter().find(|(own, _)| std::ptr::eq(*own, signature)).map(|(_, known)| *known);
    known.unwrap_or_else(|| {
        let definitions = &*read_for(calculus).leak();
        locked(&KNOWN).push((signature, definitions));
        definitions
    })
}
