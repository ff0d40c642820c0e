//! The stepper in a browser. `web/site/` has the page, whose worker sends each request here and shows the reply.

mod buttons;
#[cfg(target_family = "wasm")]
mod exports;
mod files;
mod messages;
mod screen;
mod tab;
#[cfg(test)]
mod tests;
