//! The claims that `paper.theory` cannot state, each as a function that tries it on one term. A term outside a claim's
//! hypothesis gets no check.

pub mod admissible;
pub mod append;
pub mod confluence;
pub mod forms;
pub mod maps;
pub mod simulation;
pub mod termination;
pub mod typing;
