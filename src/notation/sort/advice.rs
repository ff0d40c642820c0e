//! The errors that suggest other text. A suggestion is whole, and means what the user's own text would in the λ-calculus.
//! Where there is none that short, the error gives an example.

use super::Sorter;
use crate::calculus::Shape;
use crate::notation::surface::{Id, Sign, Syn};
use crate::source::{Diagnostic, Span};
use crate::syntax::Sort;

/// In bytes of the source. It also bounds the depth of the recursion here.
const LONGEST_RESPELT: usize = 200;

impl Sorter<'_> {
    /// Whether things side by side are a function and its arguments, in a calculus that does not write them so.
    pub fn is_application(&self, row: &[Id]) -> bool {
        let is_argument = |id: Id| match &self.surface[self.surface.bare(id)] {
            Syn::Row(inner) => self.surface.lone(inner[0]).is_none(),
            Syn::Name(_) | Syn::Let(..) | Syn::Ascribed(..) => self.sort_of(id) != Sort::CoTerm,
            Syn::Binder(sign, ..) => matches!(sign, Sign::Lambda | Sign::BigLambda | Sign::Mu | Sign::Forall),
            syn => matches!(syn, Syn::Numeral(_) | Syn::Braces(_) | Syn::Arrow(..)),
        };
        self.calculus.shape != Shape::Plain && self.surface.lone(row[1]).is_none() && is_argument(row[1])
    }

    /// The user's own text on one line, if it is short and has no comment.
    fn verbatim(&self, span: Span) -> Option<String> {
        let text = self.source.get(span).filter(|text| text.len() <= LONGEST_RESPELT)?;
        let has_comment = ["--", "#", "//", "/*", "{-"].iter().any(|sign| text.contains(sign));
        (!has_comment).then(|| text.split_whitespace().collect::<Vec<_>>().join(" "))
    }

    /// A term, with each application as this calculus writes it. `depth` counts the applications around it.
    fn respelt(&self, id: Id, depth: usize) -> Option<String> {
        let id = self.surface.bare(id);
        match &self.surface[id] {
            Syn::Row(row) if self.is_application(row) && !self.is_type(id) => self.applied(row, Sort::Term, depth),
            &Syn::Binder(sign @ (Sign::Lambda | Sign::BigLambda), ref x, body) => {
                let annotation = x
                    .annotation
                    .map_or(Some(String::new()), |ty| Some(format!(" : {}", self.verbatim(self.surface.span(ty))?)))?;
                Some(format!(
                    "{}{}{annotation}. {}",
                    if sign == Sign::Lambda { "\\" } else { "/\\" },
                    x.name,
                    self.respelt(body, depth)?
                ))
            }
            _ => self.verbatim(self.surface.span(id)),
        }
    }

    /// The same, in parentheses unless it needs none.
    fn operand(&self, id: Id, depth: usize) -> Option<String> {
        let text = self.respelt(id, depth)?;
        let is_closed = match &self.surface[self.surface.bare(id)] {
            Syn::Row(_) => {
                self.calculus.shape != Shape::Explicit && self.calculus.shape != Shape::Classical && !self.is_type(id)
            }
            syn => matches!(syn, Syn::Name(_) | Syn::Numeral(_) | Syn::Braces(_)),
        };
        Some(if is_closed { text } else { format!("({text})") })
    }

    /// A co-variable that is no name of the user's, and differs for each depth.
    fn fresh_covariable(&self, depth: usize) -> Option<String> {
        let is_used =
            |name: &String| self.source.split(|c: char| !c.is_alphanumeric()).take(100_000).any(|word| word == name);
        let names =
            ["a", "b", "c", "k"].map(str::to_owned).into_iter().chain((1..100).map(|number| format!("a{number}")));
        names.filter(|name| !is_used(name)).nth(depth)
    }

    fn applied(&self, row: &[Id], sort: Sort, depth: usize) -> Option<String> {
        let is_argument = |id: &Id| self.is_application(&[row[0], self.surface.bare(*id)]);
        let parts = row.iter().map(|id| self.operand(*id, depth + 1)).collect::<Option<Vec<String>>>()?;
        let (head, list) = (&parts[0], parts[1..].join(" :: "));
        let each = |ending: &str| {
            Some(format!(
                "{head}{}",
                row[1..]
                    .iter()
                    .map(|id| Some(format!("({}, {ending})", self.respelt(*id, depth + 1)?)))
                    .collect::<Option<String>>()?
            ))
        };
        match (self.calculus.shape, sort) {
            _ if !row[1..].iter().all(is_argument) => None,
            (Shape::General, _) => each("x. x"),
            (Shape::Multiary, _) => each("(x) x"),
            (Shape::Explicit, _) => Some(format!("{head} ({list} :: (x) x)")),
            (Shape::Classical, Sort::Term) => {
                self.fresh_covariable(depth).map(|a| format!("mu {a}. <{head} | {list} :: {a}>"))
            }
            // Only the user knows where this command is to return.
            (Shape::Classical, _) => None,
            (_, Sort::Term) => Some(format!("{{{head} ({list} :: [])}}")),
            _ => Some(format!("{head} ({list} :: [])")),
        }
    }

    /// With the braces around it, if it is all that is in them.
    fn with_braces(&self, span: &Span) -> Option<Span> {
        let (before, after) = (self.source.get(..span.start)?.trim_end(), self.source.get(span.end..)?.trim_start());
        let is_braced = before.ends_with('{') && !before.ends_with("\\{") && after.starts_with('}');
        is_braced.then(|| before.len() - 1..self.source.len() - after.len() + 1)
    }

    /// For a row that [`Sorter::is_application`], where something of this sort must come.
    pub fn no_application(&self, row: &[Id], sort: Sort) -> Diagnostic {
        let (whole, id, shape) = (self.surface.span_of(row), self.calculus.id, self.calculus.shape);
        let (span, sort) = self.with_braces(&whole).map_or((whole.clone(), sort), |span| (span, Sort::Term));
        let (what, head, first) =
            (if self.is_type(row[1]) { "type" } else { "term" }, self.text(row[0]), self.text(row[1]));
        let (error, example) = match shape {
            Shape::General => {
                (self.error(row[1], format!("{id} applies a term to a generalised argument")), "f(a, x. x)")
            }
            Shape::Multiary => {
                (self.error(row[1], format!("{id} applies a term to a generalised argument")), "f(a, (x) x)")
            }
            Shape::Classical => (
                Diagnostic::at(whole.clone(), format!("{id} has no application by juxtaposition")),
                "mu k. <f | a :: k>",
            ),
            _ => {
                let error = self.error(row[1], format!("`{first}` is a {what}, but a co-term must follow `{head}`"));
                (error, if shape == Shape::Sequent { "{f (a :: [])}" } else { "f (a :: (x) x)" })
            }
        };
        let fix = (whole.len() <= LONGEST_RESPELT).then(|| self.applied(row, sort, 0)).flatten();
        let is_foreign = !matches!(shape, Shape::Sequent | Shape::Explicit);
        Diagnostic { is_foreign, ..error.fixed(span, fix, &format!("an application is written as in `{example}`")) }
    }

    pub fn command_for_term(&self, row: &[Id]) -> Diagnostic {
        let span = self.surface.span_of(row);
        let error = Diagnostic::at(
            span.clone(),
            format!("`{}` is a command, but a term must come here", self.quote(span.clone())),
        );
        error.fixed(span.clone(), self.verbatim(span).map(|text| format!("{{{text}}}")), "put it in braces")
    }

    pub fn term_for_command(&self, id: Id) -> Diagnostic {
        let span = self.surface.span(id);
        let error = self.error(id, format!("`{}` is a term, but a command must come here", self.text(id)));
        error.fixed(span.clone(), self.verbatim(span).map(|text| format!("{text} []")), "put `[]` after it")
    }

    pub fn two_coterms(&self, row: &[Id]) -> Diagnostic {
        let (span, head) = (self.surface.span_of(&row[..2]), self.text(row[0]));
        let error = Diagnostic::at(self.surface.span_of(&row[1..]), format!("only one co-term can follow `{head}`"));
        let error = error.fixed(
            span.clone(),
            self.verbatim(span).map(|text| format!("{{{text}}}")),
            "put the command in braces",
        );
        Diagnostic { message: format!("{} first, and go on after that", error.message), ..error }
    }

    /// Things side by side, or one thing, where a co-term must come.
    pub fn not_a_coterm(&self, row: &[Id]) -> Diagnostic {
        let span = self.surface.span_of(row);
        if let [only] = row
            && self.surface.lone(*only).is_some()
        {
            return Diagnostic::at(
                span,
                format!("a co-term must come here, and the selection `{}` has no body", self.text(*only)),
            );
        }
        let end = match self.calculus.shape {
            Shape::Sequent => "[]",
            Shape::Classical => "k",
            _ => "(x) x",
        };
        let what = if self.is_type(row[0]) { "type" } else { "term" };
        let error =
            Diagnostic::at(span.clone(), format!("`{}` is a {what}, but a co-term must come here", self.text(row[0])));
        let may_fix = row.len() == 1 && span.len() <= LONGEST_RESPELT && !self.calculus.has_covariables();
        let fix = may_fix.then(|| self.operand(row[0], 0)).flatten().map(|element| format!("({element} :: {end})"));
        error.fixed(span, fix, &format!("a list ends as in `a :: {end}`"))
    }
}
