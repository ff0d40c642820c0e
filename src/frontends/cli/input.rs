//! What the common options come to: the input, its theories, the look, the translation and the rules.

use super::args::{Image, Input, Look, Only, Pi, Theories};
use super::complain;
use super::job::Job;
use crate::logic::calculus::Calculus;
use crate::logic::library::{EMPTY, Library, imported};
use crate::logic::notation::{Document, ReadOptions, chosen_rules, read};
use crate::logic::proving::Statement;
use crate::logic::rewrite::Rules;
use crate::logic::translate::{Translation, Translator};
use crate::presentation::document::{Palette, Pen};
use crate::presentation::session::Opening;
use crate::support::source::{Diagnostic, Source};
use anyhow::{Result, anyhow, bail};
use std::io::IsTerminal;
use std::path::PathBuf;

/// A longer input that does not read is not tried as a formula.
const LONGEST_FORMULA: usize = 2_000;

impl Input {
    /// `None` if no input was named and none is piped in.
    pub fn source(&self) -> Result<Option<Source>> {
        let source = match (&self.text, &self.file) {
            (Some(text), _) => Ok(Source::new("-e", text)),
            (None, Some(file)) if file.as_os_str() != "-" => Source::open(file),
            (None, None) if std::io::stdin().is_terminal() => return Ok(None),
            (None, _) => Source::from_reader("stdin", std::io::stdin().lock()),
        };
        let source = source.map_err(|message| anyhow!(message))?;
        Ok(Some(source).filter(|source| self.file.is_some() || self.text.is_some() || !source.text.is_empty()))
    }

    pub fn required(&self) -> Result<Source> {
        self.source()?
            .ok_or_else(|| anyhow!("there is no input; name a FILE, or - for standard input, or write -e 'TERM'"))
    }

    /// The theory files that the flags name, and then those that the source imports.
    pub fn theories_of(&self, source: &Source) -> Result<Vec<PathBuf>> {
        Ok([self.theories.load.clone(), imported(source)?].concat())
    }

    /// All the files that are read for this source: those, and its own.
    pub fn files_of(&self, source: &Source) -> Result<Vec<PathBuf>> {
        Ok(self.theories_of(source)?.into_iter().chain(self.file.clone()).collect())
    }

    /// The input of a command that works on terms.
    pub fn terms(&self) -> Result<Opening> {
        let source = self.required()?;
        if crate::presentation::session::is_session(&source) {
            bail!("`{}` is a recorded session; `cutstep replay` plays it", source.name);
        }
        self.opening(source)
    }

    /// What opens a formula or a sequent as a goal. `None` once its error has been reported.
    pub fn opening_of_goal(&self, text: &str) -> Result<Option<Opening>> {
        let blank = self.opening(Source::new("", ""))?.with_goals();
        let source = Statement::new(text).opened(None, blank.options, None);
        Ok(source.map_err(|(source, error)| show(&error, &source)).ok().map(|source| Opening { source, ..blank }))
    }

    pub fn opening(&self, source: Source) -> Result<Opening> {
        let library = EMPTY.with_files(&self.theories_of(&source)?)?;
        let calculus = self.calculus.map(|id| library.calculus(id)).transpose().map_err(|message| anyhow!(message))?;
        Ok(Opening::new(
            source,
            ReadOptions { calculus, letters: self.letters, prelude: self.prelude, ..ReadOptions::default() },
            library,
        ))
    }
}

impl Theories {
    pub fn library(&self) -> Result<&'static Library> {
        Ok(EMPTY.with_files(&self.load)?)
    }
}

/// Prints the warnings; or the error, and then there is no document.
pub fn document(Opening { source, options, .. }: &Opening) -> Option<Document> {
    let document = read(source, *options).map_err(|error| show_unread(&error, source)).ok()?;
    document.warnings.iter().for_each(|warning| show(warning, source));
    Some(document)
}

pub fn show(diagnostic: &Diagnostic, source: &Source) {
    complain(&diagnostic.render(source, std::io::stderr().is_terminal() && super::colour::is_wanted()));
}

/// The same for an input that does not read. One that is a formula is offered as a goal.
pub fn show_unread(error: &Diagnostic, source: &Source) {
    show(error, source);
    if source.text.len() <= LONGEST_FORMULA && Statement::is_one(source.text.trim()) {
        complain(
            "note: this is a formula; `cutstep --goal FORMULA` builds a proof of it, and `cutstep prove --goal FORMULA` finds one",
        );
    }
}

impl Look {
    pub fn pen(self) -> Pen {
        Pen { ascii: self.ascii, horseshoe: self.horseshoe }
    }

    pub fn palette(self) -> Palette {
        self.theme.unwrap_or(if super::colour::is_wanted() { Palette::Terminal } else { Palette::Plain })
    }
}

impl Image {
    pub fn translation(self, library: &Library) -> Result<Option<&'static Translation>, String> {
        if self.with.is_some_and(|id| library.means_no_translation(id)) {
            return Err("this command is about an image, so it needs a translation other than `none`".to_owned());
        }
        self.with.map(|id| library.translation(id)).transpose()
    }

    /// For a command that can do without an image: only a translation that was asked for must exist.
    pub fn optional_translator(self, job: &Job) -> Result<Option<Translator>> {
        if self.with.is_some_and(|id| job.library.means_no_translation(id)) {
            return Ok(None);
        }
        self.translator(job).map(Some).or_else(|refusal| if self.with.is_some() { Err(refusal) } else { Ok(None) })
    }

    pub fn translator(self, job: &Job) -> Result<Translator> {
        let translation = self.translation(job.library).map_err(|message| anyhow!(message))?;
        let translation = translation.unwrap_or_else(|| job.library.usual_translation(job.calculus));
        Ok(Translator::new(translation, self.garbage.unwrap_or_default(), job.calculus)?)
    }
}

impl Pi {
    pub fn rules(self, calculus: &Calculus) -> Result<Rules> {
        if self.lazy_pi { calculus.lazy_rules().map_err(|message| anyhow!(message)) } else { Ok(calculus.rules()) }
    }
}

impl Only {
    pub fn rules(&self, calculus: &Calculus) -> Result<Rules> {
        chosen_rules(calculus, self.pi.rules(calculus)?, &self.rules).map_err(|message| anyhow!(message))
    }
}
