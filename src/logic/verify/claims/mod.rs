//! These modules check the claims of the paper that the language of `paper.theory` cannot state. Each claim is a
//! function that tests it on one term. If the term does not meet the claim's hypothesis, the function counts no check.

pub mod admissible;
pub mod append;
pub mod confluence;
pub mod forms;
pub mod maps;
pub mod simulation;
pub mod termination;
pub mod typing;
