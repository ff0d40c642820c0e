//! Fills one goal of an unfinished proof with what the user has typed after `apply`, `use` or `exact`.
//!
//! A *goal* is a `?` in the proof term. A *lemma* is an earlier proof that the user has named.

use super::arguments::split;
use super::lemmas::Lemmas;
use super::{CommandError, State};
use crate::logic::notation::{OutputSyntax, Printer, prelude};
use crate::logic::proving::{Goal, PartialProof, RuleArgument, TacticError};
use crate::logic::syntax::build::leaf;
use crate::logic::syntax::{Expr, Form, Name, Sort};
use crate::support::source::text::shorten;

/// This character is printed in the place of the goal, and is then replaced by the user's text. No source text can
/// contain this character.
const PLACE_OF_GOAL: &str = "\u{0}";

/// A goal, with all that the user's text may refer to.
pub struct GoalFiller<'a> {
    pub state: &'a State,
    pub lemmas: &'a Lemmas,
    pub proof: &'a PartialProof,
    pub goal: &'a Goal,
    /// Whether the screen shows definitions by their names.
    pub shows_names: bool,
}

impl GoalFiller<'_> {
    /// Fills the goal by applying eliminations or left rules to the hypothesis, lemma or definition with this name.
    pub fn use_name(&self, name: &str) -> Result<PartialProof, CommandError> {
        Ok(self.proof.use_name(self.goal, name, self.value_of(name).as_ref())?)
    }

    /// Parses a term, and fills the goal with it.
    pub fn exact(&self, text: &str) -> Result<PartialProof, CommandError> {
        let filling = self.read_in_place(text)?;
        Ok(self
            .proof
            .filled(self.goal, &filling)
            .ok_or_else(|| self.proof.type_error_of_filling(self.goal, &filling))?)
    }

    /// Whether a name may be free in the expression that fills the goal. The name must be a hypothesis, because an
    /// undeclared variable could take any type and so prove anything. With quantifiers, a capitalised name is a type
    /// variable, and is allowed too.
    fn may_be_free(&self, name: Name) -> bool {
        self.goal.hypothesis(&name).is_some()
            || self.state.calculus.has_quantifiers() && name.starts_with(char::is_uppercase)
    }

    fn read(&self, text: &str) -> Result<Expr, CommandError> {
        self.state.read_term(text, self.shows_names).map_err(|error| CommandError::Unreadable(error.message))
    }

    /// Prints the whole proof with `text` in the place of the goal, parses that, and returns the expression at the
    /// goal's path. In this way `text` can use the variables that are bound there, and the definitions of the source
    /// text.
    fn read_in_place(&self, text: &str) -> Result<Expr, CommandError> {
        let GoalFiller { proof, goal, .. } = *self;
        let whole = proof.problem().expr.replace(&goal.path, leaf(Form::Elided(PLACE_OF_GOAL.into())));
        let proof_text = Printer::new(proof.calculus, OutputSyntax::Ascii).text(&whole);
        // A single name gets no parentheses, because `(x)` would be parsed as the start of the co-term `(x) c`.
        let enclosed = if text.chars().all(char::is_alphanumeric) { text.to_owned() } else { format!("({text})") };
        let parsed = self.read(&proof_text.replace(PLACE_OF_GOAL, &enclosed))?;
        // The text must not have changed anything outside the goal, as an unbalanced `)` could.
        let part = parsed.at(&goal.path).filter(|part| whole.replace(&goal.path, Expr::clone(part)) == parsed);
        let part = part
            .ok_or_else(|| CommandError::Unreadable(format!("`{}` is no {}", shorten(text, 30), goal.sort.noun())))?;
        // The parser does not know the lemmas, so their names are still free variables. Each such name is replaced by
        // the lemma's value here.
        let lemma = |name: Name| {
            self.lemmas
                .usable_in(self.state.calculus)
                .rfind(|(lemma_name, _)| *lemma_name == name && goal.hypothesis(&name).is_none())
        };
        let part = part.rewrite(|part, _| if let Form::Free(name) = part.form() { Some(lemma(name)?.1) } else { None });
        match part.free_variables().into_iter().find(|name| !self.may_be_free(*name)) {
            Some(name) => Err(TacticError::NoSuchName(name.to_string()).into()),
            None => Ok(part),
        }
    }

    /// Parses a formula `A`, by parsing the term `(? : A)` and taking its type.
    fn read_formula(&self, text: &str) -> Result<Expr, CommandError> {
        let ascribed = self.read(&format!("(? : {text})"))?;
        ascribed.ascriptions().first().cloned().ok_or_else(|| CommandError::Unreadable("write a formula".to_owned()))
    }

    /// Fills the goal by a typing rule. `text` is the rule's name, perhaps followed by a name or a formula.
    pub fn apply_rule(&self, text: &str) -> Result<PartialProof, CommandError> {
        let GoalFiller { proof, goal, .. } = *self;
        let (rule, rest) = split(text);
        let argument = match rest {
            "" => None,
            _ if proof.takes_formula(goal, rule)? => Some(RuleArgument::Formula(self.read_formula(rest)?)),
            _ => Some(RuleArgument::Name(self.state.read_name(rest)?)),
        };
        Ok(proof.apply(goal, rule, argument.as_ref())?)
    }

    /// The value of a lemma or of a definition.
    fn value_of(&self, name: &str) -> Option<Expr> {
        let input = &self.state.input;
        let declared = &input.parsed_file.definitions[..input.item().visible_definition_count];
        let of_prelude = if input.to_open.options.prelude { prelude::definitions(self.state.calculus) } else { &[] };
        // The definitions are not used if the term is a conversion or a translation of the input's term.
        let mut all = of_prelude.iter().chain(declared).filter(|_| self.state.starts_from_input_term);
        let defined =
            || all.rfind(|definition| definition.name == name && definition.sort == Sort::Term)?.value.clone();
        self.lemmas
            .usable_in(self.state.calculus)
            .rfind(|(lemma_name, _)| *lemma_name == name)
            .map(|(_, value)| value)
            .or_else(defined)
    }
}
