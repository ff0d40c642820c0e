//! Collecting the files that a text brings in with `import "FILE"`. The caller has loaded those files already.
//!
//! Each file is split into its declarations here, which gives a [`Surface`]. The declarations are parsed later, once
//! the calculus is known.

use super::foreign::tokens_for_second_attempt;
use super::layout::LayoutInput;
use super::letters::surface_of;
use super::parsed_item::ItemParser;
use super::prelude_names;
use super::read_options::ReadOptions;
use super::surface::Surface;
use crate::logic::matcher::BracketTable;
use crate::logic::syntax::Name;
use crate::logic::tokens::{BraceDashes, tokens};
use crate::support::source::{Diagnostic, Edit, PRELUDE, Source, Span, imports};
use std::borrow::Cow;
use std::path::Path;

/// One imported file, split into its declarations.
pub struct Imported {
    pub source: &'static Source,
    pub surface: Surface,
    /// The span of the `import` in the main text that leads to this file.
    span: Span,
}

/// Everything that a text imports, directly or through other files.
pub struct Imports {
    /// The table of brackets and keywords with which the main text and the imported files are parsed.
    pub brackets: &'static BracketTable,
    /// Whether the built-in definitions are in use, by an `import "prelude"` or by an option.
    pub has_prelude: bool,
    /// Each imported file comes once, after the files that it imports itself.
    pub files: Vec<Imported>,
}

/// The text with each `import` replaced by spaces, so that all the other offsets stay the same.
pub fn without_imports(source: &Source) -> Cow<'_, str> {
    let blanks: Vec<Edit> =
        imports(&source.text).into_iter().map(|(span, _)| (span.clone(), " ".repeat(span.len()))).collect();
    if blanks.is_empty() { source.text.as_str().into() } else { source.edited(&blanks).text.into() }
}

/// Turns an error in the imported file `source` into an error at the span `import` of the main text.
fn error_at_import(source: &Source, import: &Span, error: Diagnostic) -> Diagnostic {
    Diagnostic {
        message: format!("in {}:{}", source.name, error.one_line_message(source)),
        span: Some(import.clone()),
        fix: None,
        ..error
    }
}

impl Imported {
    /// Turns an error in this file into an error at the `import` in the main text.
    pub fn error_at_import(&self, error: Diagnostic) -> Diagnostic {
        error_at_import(self.source, &self.span, error)
    }
}

impl Imports {
    pub fn none(brackets: &'static BracketTable) -> Imports {
        Imports { brackets, has_prelude: false, files: Vec::new() }
    }

    pub fn of(source: &Source, options: ReadOptions, brackets: &'static BracketTable) -> Result<Imports, Diagnostic> {
        let mut all = Imports { brackets, has_prelude: options.prelude, files: Vec::new() };
        let seen = &mut vec![source.own_path().display().to_string()];
        all.add_imports_of(source, None, options.files, seen)?;
        Ok(all)
    }

    /// Adds the files that `source` imports. If `source` is itself imported, `main_import` is the span of the `import`
    /// in the main text that led to it. `seen` holds the paths of the files that have been visited.
    fn add_imports_of(
        &mut self,
        source: &Source,
        main_import: Option<&Span>,
        files: &'static [Source],
        seen: &mut Vec<String>,
    ) -> Result<(), Diagnostic> {
        for (span, file) in imports(&source.text) {
            self.has_prelude |= file == PRELUDE;
            let span = main_import.cloned().unwrap_or(span);
            let path = source.import_path(file);
            // This empty source serves only to tell the kind of file from its name.
            let wanted = Source::new(&path.display().to_string(), "");
            // A theory file defines no terms, so it is skipped here.
            if !wanted.is_definitions() || seen.contains(&wanted.name) {
                continue;
            }
            seen.push(wanted.name);
            let found = files.iter().find(|loaded| Path::new(&loaded.name) == path);
            let source =
                found.ok_or_else(|| Diagnostic::at(span.clone(), format!("`{file}` has not been loaded here")))?;
            self.add_file(source, span, files, seen)?;
        }
        Ok(())
    }

    /// Adds the files that `source` imports, and then `source` itself. `span` is the `import` in the main text.
    fn add_file(
        &mut self,
        source: &'static Source,
        span: Span,
        files: &'static [Source],
        seen: &mut Vec<String>,
    ) -> Result<(), Diagnostic> {
        self.add_imports_of(source, Some(&span), files, seen)?;
        let text = without_imports(source);
        let names = self.names();
        let input = LayoutInput { source: &source.text, brackets: self.brackets, recovery: None };
        let single_letter_names = false;
        let split_into_declarations = |tokens: &[_]| surface_of(input, tokens, single_letter_names, &names);
        let first_tokens = tokens(&text, BraceDashes::BraceAndLineComment);
        // If the file does not parse as it stands, the spellings of other tools, such as LaTeX, are translated, and the
        // file is parsed again.
        let second_tokens =
            || tokens_for_second_attempt(&text, &first_tokens, self.brackets, source.has_extension("lam"));
        let surface = split_into_declarations(&first_tokens)
            .or_else(|error| second_tokens().map_or(Err(error), |tokens| split_into_declarations(&tokens)))
            .map_err(|error| error_at_import(source, &span, error))?;
        self.files.push(Imported { source, surface, span });
        Ok(())
    }

    /// The names that the imported files and the prelude declare.
    pub fn names(&self) -> Vec<Name> {
        let items =
            self.files.iter().flat_map(|file| ItemParser { surface: &file.surface, source: &file.source.text }.all());
        let declared = items.flat_map(|parsed| parsed.names()).map(|name| name.text);
        declared.chain(prelude_names::names().filter(|_| self.has_prelude).map(Name::from)).collect()
    }
}
