//! The stepper in a browser, compiled to WebAssembly.
//!
//! `web/site/` has the page. Its web worker passes each request to this module, and the page shows the reply.

mod buttons;
#[cfg(target_family = "wasm")]
mod exports;
mod files;
mod messages;
mod screen;
mod tab;
#[cfg(test)]
mod tests;
