//! The calculi that need no loading. Their rules are in `src/theories/`.

use super::{Calculus, Level, Shape, names};
use crate::syntax::Form;
use std::sync::OnceLock;

const fn built_in(
    id: &'static str,
    name: &'static str,
    shape: Shape,
    level: Level,
    typing: fn(Form) -> Option<&'static str>,
    theory: &'static str,
) -> Calculus {
    Calculus { id, name, shape, level, typing, theory, rules: OnceLock::new() }
}

pub static LAMBDA: Calculus =
    built_in("lambda", "λ", Shape::Plain, Level::Simple, names::natural, include_str!("../theories/lambda.theory"));
pub static J: Calculus =
    built_in("j", "λJ", Shape::General, Level::Simple, names::generalised, include_str!("../theories/j.theory"));
pub static JM: Calculus =
    built_in("jm", "λJm", Shape::Multiary, Level::Simple, names::multiary, include_str!("../theories/jm.theory"));
pub static JMS: Calculus =
    built_in("jms", "λJms", Shape::Explicit, Level::Simple, names::explicit, include_str!("../theories/jms.theory"));
pub static JMSE: Calculus =
    built_in("jmse", "λJmse", Shape::Sequent, Level::Simple, names::sequent, include_str!("../theories/jmse.theory"));
pub static LMMT: Calculus =
    built_in("lmmt", "λ̄μμ̃", Shape::Classical, Level::Simple, names::sequent, include_str!("../theories/lmmt.theory"));
pub static LAMBDA_2: Calculus =
    built_in("lambda2", "λ2", Shape::Plain, Level::Second, names::natural, include_str!("../theories/lambda2.theory"));
pub static JMSE_2: Calculus = built_in(
    "2jmse",
    "λ2Jmse",
    Shape::Sequent,
    Level::Second,
    names::sequent,
    include_str!("../theories/2jmse.theory"),
);
pub static LAMBDA_W: Calculus = built_in(
    "lambdaw",
    "λω",
    Shape::Plain,
    Level::Omega,
    names::natural_with_operators,
    include_str!("../theories/lambdaw.theory"),
);
pub static W_JMSE: Calculus = built_in(
    "wjmse",
    "λωJmse",
    Shape::Sequent,
    Level::Omega,
    names::sequent_with_operators,
    include_str!("../theories/wjmse.theory"),
);
pub static LAMBDA_H: Calculus = built_in(
    "lambdah",
    "λH",
    Shape::Plain,
    Level::Higher,
    names::natural_with_operators,
    include_str!("../theories/lambdah.theory"),
);
pub static H_JMSE: Calculus = built_in(
    "hjmse",
    "λHJmse",
    Shape::Sequent,
    Level::Higher,
    names::sequent_with_operators,
    include_str!("../theories/hjmse.theory"),
);

static LAMBDA_ETA: Calculus = built_in(
    "lambda-eta",
    "λη",
    Shape::Plain,
    Level::Simple,
    names::natural,
    include_str!("../theories/lambda-eta.theory"),
);
static LAMBDA_VALUE: Calculus = built_in(
    "lambda-value",
    "λv",
    Shape::Plain,
    Level::Simple,
    names::natural,
    include_str!("../theories/lambda-value.theory"),
);
static LMMT_VALUE: Calculus = built_in(
    "lmmt-value",
    "λ̄μμ̃ by value",
    Shape::Classical,
    Level::Simple,
    names::sequent,
    include_str!("../theories/lmmt-value.theory"),
);
static LMMT_FREE: Calculus = built_in(
    "lmmt-free",
    "free λ̄μμ̃",
    Shape::Classical,
    Level::Simple,
    names::sequent,
    include_str!("../theories/lmmt-free.theory"),
);

static JMSE_IMPLICIT: Calculus = built_in(
    "jmse-implicit",
    "implicit λJmse",
    Shape::Sequent,
    Level::Simple,
    names::sequent,
    include_str!("../theories/jmse-implicit.theory"),
);

/// The paper's, in the order in which detection tries them.
pub static ALL: [&Calculus; 12] =
    [&LAMBDA, &JMSE, &J, &JM, &JMS, &LMMT, &LAMBDA_2, &JMSE_2, &LAMBDA_W, &W_JMSE, &LAMBDA_H, &H_JMSE];

/// These have the forms of one of the paper's, and other rules. Detection never picks one.
pub static VARIANTS: [&Calculus; 5] = [&JMSE_IMPLICIT, &LAMBDA_ETA, &LAMBDA_VALUE, &LMMT_VALUE, &LMMT_FREE];
