//! Turning the common options into an input, its theories, a pen, a translation and rules.

use super::args::{ImageArgs, InputArgs, Look, Only, Pi, TheoryFileArgs};
use super::errors::{show, show_unread};
use crate::logic::calculus::Calculus;
use crate::logic::library::{EMPTY, Library, imported};
use crate::logic::notation::{Document, ReadOptions, chosen_rules, read};
use crate::logic::proving::Statement;
use crate::logic::rewrite::Rules;
use crate::logic::translate::Translation;
use crate::presentation::document::{Palette, Pen};
use crate::presentation::session::Opening;
use crate::support::source::{Source, Unreadable};
use anyhow::{Result, anyhow, bail};
use std::io::IsTerminal;
use std::path::{Path, PathBuf};

/// Reads a file that is named on the command line, where `-` stands for standard input.
pub fn read_file_or_stdin(file: &Path) -> Result<Source, Unreadable> {
    if file.as_os_str() == "-" { Source::from_reader("stdin", std::io::stdin().lock()) } else { Source::open(file) }
}

impl InputArgs {
    /// The text of the input. Returns `None` if no input was named and none is piped in.
    pub fn source(&self) -> Result<Option<Source>> {
        let source = match (&self.text, &self.file) {
            (Some(text), _) => Ok(Source::new("-e", text)),
            (None, Some(file)) => read_file_or_stdin(file),
            (None, None) if std::io::stdin().is_terminal() => return Ok(None),
            (None, None) => read_file_or_stdin(Path::new("-")),
        };
        let source = source?;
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

    /// All the files that are read for this source: its theory files, and the source's own file.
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

    /// The opening that has a formula or a sequent as its goal. Returns `None` after printing an error in the text.
    pub fn opening_of_goal(&self, text: &str) -> Result<Option<Opening>> {
        let blank = self.opening(Source::new("", ""))?.with_goals();
        let source = Statement::new(text).opened(None, blank.options, None);
        Ok(source.map_err(|(source, error)| show(&error, &source)).ok().map(|source| Opening { source, ..blank }))
    }

    pub fn opening(&self, source: Source) -> Result<Opening> {
        let library = EMPTY.with_files(&self.theories_of(&source)?)?;
        let calculus = self.calculus.map(|id| library.calculus(id)).transpose()?;
        Ok(Opening::new(
            source,
            ReadOptions { calculus, letters: self.letters, prelude: self.prelude, ..ReadOptions::default() },
            library,
        ))
    }
}

impl TheoryFileArgs {
    pub fn library(&self) -> Result<&'static Library> {
        Ok(EMPTY.with_files(&self.load)?)
    }
}

/// Reads a document and prints its warnings. Returns `None` after printing an error.
pub fn document(Opening { source, options, .. }: &Opening) -> Option<Document> {
    let document = read(source, *options).map_err(|error| show_unread(&error, source)).ok()?;
    document.warnings.iter().for_each(|warning| show(warning, source));
    Some(document)
}

impl Look {
    pub fn pen(self) -> Pen {
        Pen { ascii: self.ascii, horseshoe: self.horseshoe }
    }

    pub fn palette(self) -> Palette {
        self.theme.unwrap_or(if super::colour::is_wanted() { Palette::Terminal } else { Palette::Plain })
    }
}

impl ImageArgs {
    pub fn translation(self, library: &Library) -> Result<Option<&'static Translation>> {
        if self.with.is_some_and(|id| library.means_no_translation(id)) {
            bail!("this command is about an image, so it needs a translation other than `none`");
        }
        Ok(self.with.map(|id| library.translation(id)).transpose()?)
    }
}

impl Pi {
    pub fn rules(self, calculus: &Calculus) -> Result<Rules> {
        Ok(if self.lazy_pi { calculus.lazy_rules()? } else { calculus.rules() })
    }
}

impl Only {
    pub fn rules(&self, calculus: &Calculus) -> Result<Rules> {
        Ok(chosen_rules(calculus, self.pi.rules(calculus)?, &self.rules)?)
    }
}
