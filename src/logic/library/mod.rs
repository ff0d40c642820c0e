//! The library holds the files that have been loaded: theories with their calculi and translations, and definitions.

mod calculus_trial;
mod claim;
mod translation_trial;

pub use claim::{ReadClaim, WrittenClaim};

use crate::logic::calculus::Calculus;
use crate::logic::notation::LookUpError;
use crate::logic::notation::find_calculus_among;
use crate::logic::theory::{Section, SectionKind, sections};
use crate::logic::translate::UnknownName;
use crate::logic::translate::{CGPS, Translation};
use crate::support::source::{Diagnostic, PRELUDE, Source, Unreadable, imports};
use crate::support::work::locked;
use std::borrow::Cow;
use std::path::PathBuf;
use std::sync::Mutex;

/// A library never changes and is never freed, because each state of a session keeps the library that it was made with.
#[derive(Debug, Default)]
pub struct Library {
    pub texts: Vec<Source>,
    pub calculi: Vec<&'static Calculus>,
    pub translations: Vec<&'static Translation>,
    pub claims: Vec<WrittenClaim>,
}

/// Links can give one file any number of names, so a cycle of imports might never be seen without this limit.
const MOST_IMPORTS: usize = 200;

pub static EMPTY: Library =
    Library { texts: Vec::new(), calculi: Vec::new(), translations: Vec::new(), claims: Vec::new() };

impl Library {
    /// The translation that is meant where none is named: `cgps`, or else the last loaded one that covers the calculus.
    pub fn usual_translation(&self, calculus: &Calculus) -> &'static Translation {
        let loaded = || self.translations.iter().copied().rfind(|translation| translation.covers(calculus));
        (!CGPS.covers(calculus)).then(loaded).flatten().unwrap_or(&CGPS)
    }
}

impl PartialEq for Library {
    fn eq(&self, other: &Library) -> bool {
        self.texts == other.texts
    }
}

#[derive(Debug)]
pub enum Unloaded {
    Unreadable(Unreadable),
    /// The diagnostic points into this text.
    Refused(Diagnostic, Source),
}

impl std::fmt::Display for Unloaded {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Unloaded::Unreadable(unreadable) => unreadable.fmt(f),
            Unloaded::Refused(error, text) => write!(f, "{}:{}", text.name, error.brief(text)),
        }
    }
}

impl std::error::Error for Unloaded {}

/// The files that a source imports, and those that its files of definitions import in turn.
pub fn imported(source: &Source) -> Result<Vec<PathBuf>, Unloaded> {
    let own_path = source.own_path();
    let mut files: Vec<PathBuf> = Vec::new();
    let mut pending = vec![Cow::Borrowed(source)];
    while let Some(importer) = pending.pop() {
        for (span, file) in imports(&importer.text) {
            let path = importer.import_path(file);
            if file == PRELUDE || path == own_path || files.contains(&path) {
                continue;
            }
            let refusal = |message: String| Unloaded::Refused(Diagnostic::at(span, message), Source::clone(&importer));
            // Reading a pipe or a device could take for ever.
            if path.exists() && !path.is_file() && !path.is_dir() {
                return Err(refusal(format!("`{file}` is a device or a pipe; only an ordinary file can be imported")));
            }
            if files.len() == MOST_IMPORTS {
                return Err(refusal(format!("this import is past the limit of {MOST_IMPORTS} imported files")));
            }
            // A file that cannot be read is reported when it is loaded.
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

    pub fn means_no_translation(&self, id: &str) -> bool {
        id == crate::logic::translate::NO_TRANSLATION && self.translation(id).is_err()
    }

    /// The translations that the stepper goes through in turn. A built-in map is chosen only by its name.
    pub fn all_translations(&self) -> Vec<&'static Translation> {
        Translation::built_in()
            .filter(|translation| !translation.is_built_in_map())
            .chain(self.translations.iter().copied())
            .collect()
    }

    /// This library with more texts loaded. A text replaces an earlier one of its name, and a theory is loaded only
    /// once.
    pub fn with(&self, more: impl IntoIterator<Item = Source>) -> Result<&'static Library, Unloaded> {
        static KNOWN: Mutex<Vec<&'static Library>> = Mutex::new(Vec::new());
        let mut texts = self.texts.clone();
        for text in more {
            match texts.iter().position(|known| known.name == text.name) {
                Some(place) => texts[place] = text,
                None if !text.is_definitions() && texts.iter().any(|known| known.text == text.text) => {}
                None => texts.push(text),
            }
        }
        if let Some(known) = locked(&KNOWN).iter().copied().chain([&EMPTY]).find(|known| known.texts == texts) {
            return Ok(known);
        }
        let mut library = Library::default();
        for text in texts.iter().filter(|text| !text.is_definitions()) {
            let added = sections(&text.text).and_then(|sections| {
                let is_empty = sections
                    .is_empty()
                    .then(|| Diagnostic::at(0..0, "this theory defines no calculus and no translation"));
                is_empty.map_or(Ok(()), Err)?;
                sections.iter().try_for_each(|section| library.add(section))?;
                // A claim may name a translation that comes later in its file.
                sections.iter().try_for_each(|section| library.add_claims(section, &text.name))
            });
            added.map_err(|error| Unloaded::Refused(error, text.clone()))?;
        }
        let library = Box::leak(Box::new(Library { texts, ..library }));
        locked(&KNOWN).push(library);
        Ok(library)
    }

    pub fn with_files(&self, files: &[PathBuf]) -> Result<&'static Library, Unloaded> {
        self.with(
            files
                .iter()
                .map(|file| Source::open(file))
                .collect::<Result<Vec<Source>, _>>()
                .map_err(Unloaded::Unreadable)?,
        )
    }

    fn add(&mut self, section: &Section) -> Result<(), Diagnostic> {
        let heading = &section.heading;
        let id = &section.heading.id;
        // A user's older theory may use an id that a later release has given to a built-in.
        let is_taken = self.calculus(&id.name).is_ok_and(|known| !known.is_newer())
            || self.translation(&id.name).is_ok_and(|known| !known.is_built_in_map());
        match heading.kind {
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
