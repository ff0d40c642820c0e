//! Turns the options that commands share into the values that they stand for.
//!
//! A *theory file* defines calculi and translations of the user's own, and a `Library` holds those that have been
//! loaded.

use super::args::{AppearanceArgs, ImageArgs, InputArgs, LazyPiArgs, RuleChoiceArgs, TheoryFileArgs};
use super::errors::{error_in, parse_error_in, show};
use crate::logic::calculus::Calculus;
use crate::logic::library::{EMPTY as EMPTY_LIBRARY, Library, imported};
use crate::logic::notation::{ParsedFile, ReadOptions, chosen_rules, read};
use crate::logic::proving::GoalText;
use crate::logic::rewrite::Rules;
use crate::logic::translate::Translation;
use crate::presentation::document::{Palette, Pen};
use crate::presentation::session::SourceToOpen;
use crate::support::source::{Source, Unreadable};
use anyhow::{Result, anyhow, bail};
use std::io::IsTerminal;
use std::path::{Path, PathBuf};

/// Reads a file that is named on the command line, where `-` stands for standard input.
pub fn read_file_or_stdin(file: &Path) -> Result<Source, Unreadable> {
    if file.as_os_str() == "-" { Source::from_reader("stdin", std::io::stdin().lock()) } else { Source::open(file) }
}

impl InputArgs {
    /// Reads the text of the input. Returns `None` if no input was named and none is piped in.
    pub fn source(&self) -> Result<Option<Source>> {
        let source = match (&self.text, &self.file) {
            (Some(text), _) => Source::new("-e", text),
            (None, Some(file)) => read_file_or_stdin(file)?,
            (None, None) if std::io::stdin().is_terminal() => return Ok(None),
            (None, None) => read_file_or_stdin(Path::new("-"))?,
        };
        // An empty standard input counts as no input, unless the user has asked for it with `-`.
        let is_named = self.file.is_some() || self.text.is_some();
        Ok(Some(source).filter(|source| is_named || !source.text.is_empty()))
    }

    pub fn required_source(&self) -> Result<Source> {
        self.source()?
            .ok_or_else(|| anyhow!("there is no input; name a FILE, or - for standard input, or write -e 'TERM'"))
    }

    /// Lists the theory files that `--load` names, and then those that the source imports.
    pub fn theories_of(&self, source: &Source) -> Result<Vec<PathBuf>> {
        Ok([self.theories.load.clone(), imported(source)?].concat())
    }

    /// Lists all the files that are read for this source: its theory files, and the source's own file.
    pub fn files_of(&self, source: &Source) -> Result<Vec<PathBuf>> {
        Ok(self.theories_of(source)?.into_iter().chain(self.file.clone()).collect())
    }

    /// Reads the input of a command that works on terms. It is an error if there is no input, or if the input is a
    /// recorded session.
    pub fn terms_to_open(&self) -> Result<SourceToOpen> {
        let source = self.required_source()?;
        if crate::presentation::session::is_session(&source) {
            bail!("`{}` is a recorded session; `cutstep replay` plays it", source.name);
        }
        self.to_open(source)
    }

    /// Makes an input whose one term is a goal: a hole `?` that must prove the formula or sequent in `text`.
    pub fn goal_to_open(&self, text: &str) -> Result<SourceToOpen> {
        // An empty input is opened only to get the options for parsing.
        let empty_input = self.to_open(Source::new("", ""))?.with_goals();
        let preferred_calculus = None;
        let file_with_definitions = None;
        let source = GoalText::new(text).to_goal_source(preferred_calculus, empty_input.options, file_with_definitions);
        Ok(SourceToOpen { source: source.map_err(|(source, error)| error_in(&source, error))?, ..empty_input })
    }

    /// Loads the theory files that `source` needs, and bundles `source` with them and with the options for parsing.
    pub fn to_open(&self, source: Source) -> Result<SourceToOpen> {
        let library = EMPTY_LIBRARY.with_files(&self.theories_of(&source)?)?;
        let calculus = self.calculus.map(|id| library.calculus(id)).transpose()?;
        let options = ReadOptions {
            calculus,
            single_letter_names: self.letters,
            prelude: self.prelude,
            ..ReadOptions::default()
        };
        Ok(SourceToOpen::new(source, options, library))
    }
}

impl TheoryFileArgs {
    pub fn library(&self) -> Result<&'static Library> {
        Ok(EMPTY_LIBRARY.with_files(&self.load)?)
    }
}

/// Parses an input and prints its warnings.
pub fn parse_input(SourceToOpen { source, options, .. }: &SourceToOpen) -> Result<ParsedFile> {
    let file = read(source, *options).map_err(|error| parse_error_in(source, error))?;
    file.warnings.iter().for_each(|warning| show(warning, source));
    Ok(file)
}

impl AppearanceArgs {
    /// Returns the choice of characters for the output: Unicode or ASCII, and `→` or `⊃`.
    pub fn pen(self) -> Pen {
        Pen { ascii: self.ascii, horseshoe: self.horseshoe }
    }

    /// Returns the colours that `--theme` names, or else the default for the environment.
    pub fn palette(self) -> Palette {
        self.theme.unwrap_or(if super::colour::is_wanted() { Palette::Terminal } else { Palette::Plain })
    }
}

impl ImageArgs {
    /// Looks up the translation that `--with` names, which turns a term into its *image*. Returns `None` if that option
    /// is not given.
    pub fn translation(self, library: &Library) -> Result<Option<&'static Translation>> {
        if self.with.is_some_and(|id| library.means_no_translation(id)) {
            bail!("this command is about an image, so it needs a translation other than `none`");
        }
        Ok(self.with.map(|id| library.translation(id)).transpose()?)
    }
}

impl LazyPiArgs {
    /// Returns the rules of the calculus. With `--lazy-pi`, the rule π is replaced by its lazy variant.
    pub fn rules(self, calculus: &Calculus) -> Result<Rules> {
        Ok(if self.lazy_pi { calculus.lazy_rules()? } else { calculus.rules() })
    }
}

impl RuleChoiceArgs {
    /// Returns the rules that `--rules` names, or all the rules if that option is not given.
    pub fn rules(&self, calculus: &Calculus) -> Result<Rules> {
        Ok(chosen_rules(calculus, self.pi.rules(calculus)?, &self.rules)?)
    }
}
