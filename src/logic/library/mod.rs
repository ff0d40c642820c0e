//! The library holds the files that a user has loaded.
//!
//! A file is either a *theory*, which defines calculi, translations between them, and claims to be tested, or a file of
//! *definitions*, which gives names to terms. Loading a theory parses it and tries each new calculus and translation on
//! small expressions.

mod calculus_trial;
mod claim;
mod translation_trial;

pub use claim::{ReadClaim, WrittenClaim};

use crate::logic::calculus::Calculus;
use crate::logic::notation::{LookUpError, find_calculus_among};
use crate::logic::theory::{Section, SectionKind, sections};
use crate::logic::translate::{CGPS, NO_TRANSLATION, Translation, UnknownName};
use crate::support::source::{Diagnostic, PRELUDE, Source, Unreadable, imports};
use crate::support::work::locked;
use std::borrow::Cow;
use std::path::PathBuf;
use std::sync::Mutex;

/// A library never changes and is never freed, because each state in the stepper's history keeps the library that it
/// was made with.
#[derive(Debug, Default)]
pub struct Library {
    /// The name and the content of each loaded file.
    pub loaded_files: Vec<Source>,
    pub calculi: Vec<&'static Calculus>,
    pub translations: Vec<&'static Translation>,
    pub claims: Vec<WrittenClaim>,
}

/// Imports are compared by their paths, and symbolic links can give one file any number of paths. A cycle of imports
/// could then go unnoticed, so the number of imported files is limited.
const MOST_IMPORTS: usize = 200;

/// The library with no files.
pub static EMPTY: Library =
    Library { loaded_files: Vec::new(), calculi: Vec::new(), translations: Vec::new(), claims: Vec::new() };

impl PartialEq for Library {
    fn eq(&self, other: &Library) -> bool {
        self.loaded_files == other.loaded_files
    }
}

/// Why a file could not be loaded.
#[derive(Debug)]
pub enum LibraryError {
    Unreadable(Unreadable),
    /// The file has an error. The diagnostic's span refers to the `Source` beside it.
    Invalid(Diagnostic, Source),
}

impl std::fmt::Display for LibraryError {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            LibraryError::Unreadable(unreadable) => unreadable.fmt(f),
            LibraryError::Invalid(error, source) => write!(f, "{}:{}", source.name, error.one_line_message(source)),
        }
    }
}

impl std::error::Error for LibraryError {}

/// Lists the files that `source` imports. The imports of each imported file of definitions are followed too.
pub fn imported(source: &Source) -> Result<Vec<PathBuf>, LibraryError> {
    let own_path = source.own_path();
    let mut files: Vec<PathBuf> = Vec::new();
    let mut pending = vec![Cow::Borrowed(source)];
    while let Some(importer) = pending.pop() {
        for (span, file) in imports(&importer.text) {
            let path = importer.import_path(file);
            if file == PRELUDE || path == own_path || files.contains(&path) {
                continue;
            }
            let error_here =
                |message: String| LibraryError::Invalid(Diagnostic::at(span, message), Source::clone(&importer));
            // Reading a pipe or a device could take for ever.
            if path.exists() && !path.is_file() && !path.is_dir() {
                return Err(error_here(format!(
                    "`{file}` is a device or a pipe; only an ordinary file can be imported"
                )));
            }
            if files.len() == MOST_IMPORTS {
                return Err(error_here(format!("this import is past the limit of {MOST_IMPORTS} imported files")));
            }
            // An error in opening the file is ignored here, because loading the file will report it.
            pending.extend(Source::open(&path).ok().filter(Source::is_definitions).map(Cow::Owned));
            files.push(path);
        }
    }
    Ok(files)
}

impl Library {
    pub fn calculus(&self, name: &str) -> Result<&'static Calculus, LookUpError> {
        find_calculus_among(&self.calculi, name)
    }

    pub fn translation(&self, name: &str) -> Result<&'static Translation, UnknownName> {
        Translation::among(&self.translations, name)
    }

    /// Chooses the translation to use where the user names none. That is `cgps`, the built-in continuation-and-garbage
    /// passing translation, if it can translate the calculus, and otherwise the last loaded translation that can.
    pub fn usual_translation(&self, calculus: &Calculus) -> &'static Translation {
        if CGPS.covers(calculus) {
            return &CGPS;
        }
        self.translations.iter().copied().rfind(|translation| translation.covers(calculus)).unwrap_or(&CGPS)
    }

    /// Whether `id` is the word that turns translation off. A loaded translation with that id takes precedence.
    pub fn means_no_translation(&self, id: &str) -> bool {
        id == NO_TRANSLATION && self.translation(id).is_err()
    }

    /// Lists the translations that the stepper offers in turn. It leaves out the built-in *maps*, which are the
    /// translations into a calculus other than the λ-calculus. The user chooses those by name.
    pub fn all_translations(&self) -> Vec<&'static Translation> {
        Translation::built_in()
            .filter(|translation| !translation.is_built_in_map())
            .chain(self.translations.iter().copied())
            .collect()
    }

    /// Returns a library that also has the files `more`. A file replaces an earlier file of the same name. A theory is
    /// skipped if a file with the same content is loaded already.
    pub fn with(&self, more: impl IntoIterator<Item = Source>) -> Result<&'static Library, LibraryError> {
        // Libraries are never freed, so each is built once and reused for the same list of files.
        static KNOWN: Mutex<Vec<&'static Library>> = Mutex::new(Vec::new());
        let mut sources = self.loaded_files.clone();
        for source in more {
            match sources.iter().position(|known| known.name == source.name) {
                Some(index) => sources[index] = source,
                None if !source.is_definitions() && sources.iter().any(|known| known.text == source.text) => {}
                None => sources.push(source),
            }
        }
        let has_same_files = |known: &&Library| known.loaded_files == sources;
        if let Some(known) = locked(&KNOWN).iter().copied().chain([&EMPTY]).find(has_same_files) {
            return Ok(known);
        }
        let mut library = Library::default();
        for source in sources.iter().filter(|source| !source.is_definitions()) {
            library.add_theory(source).map_err(|error| LibraryError::Invalid(error, source.clone()))?;
        }
        let library = Box::leak(Box::new(Library { loaded_files: sources, ..library }));
        locked(&KNOWN).push(library);
        Ok(library)
    }

    /// Reads the files from disk, and returns a library that also has them.
    pub fn with_files(&self, files: &[PathBuf]) -> Result<&'static Library, LibraryError> {
        let sources: Result<Vec<Source>, Unreadable> = files.iter().map(|file| Source::open(file)).collect();
        self.with(sources.map_err(LibraryError::Unreadable)?)
    }

    /// Adds the calculi, the translations and the claims of one theory file.
    fn add_theory(&mut self, theory: &Source) -> Result<(), Diagnostic> {
        let sections = sections(&theory.text)?;
        if sections.is_empty() {
            return Err(Diagnostic::at(0..0, "this theory defines no calculus and no translation"));
        }
        sections.iter().try_for_each(|section| self.add_section(section))?;
        // The claims are added last, because a claim may name a translation that comes later in its file.
        sections.iter().try_for_each(|section| self.add_claims(section, &theory.name))
    }

    /// Reads the calculus or the translation that a section defines, tries it on small expressions, and adds it.
    fn add_section(&mut self, section: &Section) -> Result<(), Diagnostic> {
        let id = &section.heading.id;
        // Some built-in calculi and the built-in maps were added after users could first write theories. Their ids do
        // not count as taken, so that an older theory which uses one still loads.
        let is_taken = self.calculus(&id.name).is_ok_and(|known| !known.may_be_shadowed())
            || self.translation(&id.name).is_ok_and(|known| !known.is_built_in_map());
        match section.heading.kind {
            // A section `about ID` defines nothing. It only states claims about an existing `ID`.
            SectionKind::About => {}
            _ if is_taken => return Err(id.error(format!("the id `{}` is taken; choose another", id.name))),
            SectionKind::Calculus => {
                let calculus = Box::leak(Box::new(Calculus::read(section, &|name| self.calculus(name))?));
                calculus_trial::try_out(calculus, section)?;
                self.calculi.push(calculus);
            }
            SectionKind::Translation => {
                let translation = Translation::read(section, &|id| self.calculus(id), &|id| self.translation(id))?;
                let translation = Box::leak(Box::new(translation));
                translation_trial::try_out(translation, section)?;
                self.translations.push(translation);
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests;
