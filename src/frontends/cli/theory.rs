//! The command `theory`, which prints a calculus or a translation as a theory file, or typesets it.
//!
//! A *theory file* is a text that defines calculi and translations by their rules. The built-in calculi and
//! translations are defined by such texts too, so a user can print one, edit it, and load it with `--load`.

use super::args::{AppearanceArgs, TheoryFileArgs};
use super::destination::{Destination, typeset};
use super::exit_status::ExitStatus;
use crate::logic::calculus::Calculus;
use crate::logic::library::Library;
use crate::logic::rewrite::Rule;
use crate::logic::theory::{SectionKind, sections};
use crate::logic::translate::Translation;
use crate::presentation::document::{Block, Pen};
use crate::presentation::export::theory::{of_calculus, of_translation};
use crate::support::source::text::safe_to_print;
use anyhow::{Result, anyhow};
use std::io::Write;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct TheoryArgs {
    /// A calculus or a translation
    id: String,
    #[command(flatten)]
    theories: TheoryFileArgs,
    /// Typeset its forms and rules, or its clauses, as .tex, .typ, .svg or .txt
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Write only the part to paste into a LaTeX or Typst document
    #[arg(long, requires = "output")]
    fragment: bool,
    #[command(flatten)]
    appearance: AppearanceArgs,
}

enum CalculusOrTranslation {
    Calculus(&'static Calculus),
    Translation(&'static Translation),
}

impl CalculusOrTranslation {
    fn named(library: &Library, id: &str) -> Result<CalculusOrTranslation> {
        match (library.calculus(id), library.translation(id)) {
            (Ok(calculus), _) => Ok(CalculusOrTranslation::Calculus(calculus)),
            (_, Ok(translation)) => Ok(CalculusOrTranslation::Translation(translation)),
            (Err(no_calculus), Err(no_translation)) => Err(anyhow!("{no_calculus}\n       {no_translation}")),
        }
    }

    /// Returns the text of the theory file. In a built-in text, an id such as `jmse` becomes `my-jmse`, so that the
    /// copy can be loaded beside the original.
    fn text(&self, library: &Library) -> String {
        let (keyword, id, text) = match self {
            CalculusOrTranslation::Calculus(calculus) => ("calculus", calculus.id, calculus.text),
            CalculusOrTranslation::Translation(translation) => ("translation", translation.id, translation.text),
        };
        // Only a built-in definition carries its own text. For a loaded definition, its file is looked up.
        if text.is_empty() {
            // An `About` section only states claims about something that is defined elsewhere.
            let defines_id = |text: &&str| {
                sections(text)
                    .iter()
                    .flatten()
                    .any(|section| section.heading.kind != SectionKind::About && section.heading.id.name == id)
            };
            return library
                .loaded_files
                .iter()
                .map(|source| &*source.text)
                .find(defines_id)
                .unwrap_or_default()
                .to_owned();
        }
        let mut text = text.replacen(&format!("\n{keyword} {id}"), &format!("\n{keyword} my-{id}"), 1);
        // The option `--lazy-pi` replaces the rule π by a variant. The text of a built-in calculus lacks the rules of
        // that variant, so they are appended to the copy.
        if let CalculusOrTranslation::Calculus(calculus) = self {
            let is_only_lazy = |lazy: &&Rule| calculus.rules().iter().all(|rule| rule.text != lazy.text);
            // `lazy_rules` returns an error if the calculus has no such variant, and then nothing is appended.
            let lazy = calculus.lazy_rules().into_iter().flat_map(|rules| rules.iter()).filter(is_only_lazy);
            text.extend(lazy.map(|rule| format!("lazy rule {}: {}\n", rule.id, rule.text)));
        }
        text
    }

    /// Makes the paragraphs and tables that typeset the definition.
    fn blocks(&self, pen: Pen) -> Vec<Block> {
        match self {
            CalculusOrTranslation::Calculus(calculus) => of_calculus(pen, calculus),
            CalculusOrTranslation::Translation(translation) => of_translation(pen, translation),
        }
    }
}

pub fn theory(args: &TheoryArgs) -> Result<ExitStatus> {
    let library = args.theories.library()?;
    let described = CalculusOrTranslation::named(library, &args.id)?;
    let Some(file) = &args.output else {
        let mut out = std::io::stdout().lock();
        described.text(library).lines().try_for_each(|line| writeln!(out, "{}", safe_to_print(line)))?;
        return Ok(ExitStatus::Yes);
    };
    let destination = Destination::new(file, &args.theories.load)?;
    destination.write(&typeset(file, args.appearance, args.fragment, |pen| Ok(described.blocks(pen)))?)?;
    Ok(ExitStatus::Yes)
}
