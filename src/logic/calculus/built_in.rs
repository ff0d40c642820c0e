//! The calculi that need no loading. Each is a file in `src/theories/`, which is read when it is first wanted.

use super::Calculus;

macro_rules! built_in {
    ($($constant:ident = $id:literal, $name:literal;)*) => {
        $(pub static $constant: Calculus =
            Calculus::unread($id, $name, include_str!(concat!("../../theories/", $id, ".theory")));)*
    };
}

built_in! {
    LAMBDA = "lambda", "λ";
    J = "j", "λJ";
    JM = "jm", "λJm";
    JMS = "jms", "λJms";
    JMSE = "jmse", "λJmse";
    LMMT = "lmmt", "λ̄μμ̃";
    LAMBDA_2 = "lambda2", "λ2";
    JMSE_2 = "2jmse", "λ2Jmse";
    LAMBDA_W = "lambdaw", "λω";
    W_JMSE = "wjmse", "λωJmse";
    LAMBDA_H = "lambdah", "λH";
    H_JMSE = "hjmse", "λHJmse";
    JMSE_IMPLICIT = "jmse-implicit", "implicit λJmse";
    LAMBDA_ETA = "lambda-eta", "λη";
    LAMBDA_VALUE = "lambda-value", "λv";
    LMMT_VALUE = "lmmt-value", "λ̄μμ̃ by value";
    LMMT_FREE = "lmmt-free", "free λ̄μμ̃";
    J_LAZY = "j-lazy", "lazy λJ";
    JM_LAZY = "jm-lazy", "lazy λJm";
    LAMBDA_SUMS = "lambda-sums", "λ∧∨";
    JMSE_SUMS = "jmse-sums", "λJmse∧∨";
    LAMBDA_MU = "lambda-mu", "λμ";
}

/// The paper's, in the order in which detection tries them.
pub static ALL: [&Calculus; 12] =
    [&LAMBDA, &JMSE, &J, &JM, &JMS, &LMMT, &LAMBDA_2, &JMSE_2, &LAMBDA_W, &W_JMSE, &LAMBDA_H, &H_JMSE];

/// The spectrum of §3, from natural deduction to the classical sequent calculus.
pub static SPECTRUM: [&Calculus; 6] = [&LAMBDA, &J, &JM, &JMS, &JMSE, &LMMT];

/// These have the forms of one of the paper's, and other rules. Detection never picks one.
pub static VARIANTS: [&Calculus; 7] =
    [&JMSE_IMPLICIT, &LAMBDA_ETA, &LAMBDA_VALUE, &LMMT_VALUE, &LMMT_FREE, &J_LAZY, &JM_LAZY];

/// Each calculus that has a lazy π (§3.3), and the variant with that in the place of its π.
pub static LAZY: [[&Calculus; 2]; 2] = [[&J, &J_LAZY], [&JM, &JM_LAZY]];

/// The calculi with forms that the paper lacks. Detection tries them in order on a text that none of the paper's reads.
pub static EXTENSIONS: [&Calculus; 3] = [&LAMBDA_SUMS, &JMSE_SUMS, &LAMBDA_MU];

/// The calculi that the first release with theory files did not have. A loaded calculus may hide one of them.
pub static NEWER: [&Calculus; 5] = [&J_LAZY, &JM_LAZY, &LAMBDA_SUMS, &JMSE_SUMS, &LAMBDA_MU];
