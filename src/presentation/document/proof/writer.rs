//! Turns the visible inferences of a derivation into a [`Proof`] that can be drawn.
//!
//! The *subject* of an inference is the expression that it types, such as `t` in `Γ ⊢ t : A`. A *letter* is a short
//! name for something too long to spell out: `t₁` for a subject, `P` for a formula, `Γ` for a context. An inference is
//! *open* if its premises are drawn. The *position* of a node is its index in the term's pre-order.

use super::legend::Legend;
use super::selection::VisibleInferences;
use super::sequent::{Judgement, Sequent, SequentContext, SequentDetail};
use super::{Above, Proof};
use crate::logic::notation::SymbolTag;
use crate::logic::syntax::{ChildIndex, Expr, Form, Name, Sort};
use crate::logic::typing::{Binding, Inference, InferenceId, Typing};
use crate::presentation::document::{ClickTarget, DescribedStep, Emphasis, ExprFormatter, Highlight, Line};
use crate::support::source::text::subscript;
use rustc_hash::FxHashMap;

/// At most this many nodes of a subject are searched for subterms that can be shown by a defined name.
const LARGEST_SUBJECT: usize = 600;

/// How many columns a formula, a term and a context may take before a letter replaces them.
#[derive(Clone, Copy, Debug)]
pub struct Brevity {
    pub formula: usize,
    pub term: usize,
    pub context: usize,
}

impl Brevity {
    pub const ROOMY: Brevity = Brevity { formula: 30, term: 24, context: 26 };
    /// All the sets of limits, from the widest to the narrowest.
    pub const ALL: [Brevity; 6] = [
        Brevity::ROOMY,
        Brevity { formula: 22, term: 14, context: 18 },
        Brevity { formula: 14, term: 7, context: 0 },
        Brevity { formula: 9, term: 3, context: 0 },
        Brevity { formula: 5, term: 1, context: 0 },
        Brevity { formula: 1, term: 1, context: 0 },
    ];
}

/// A typing, with the settings for writing its sequents.
#[derive(Clone, Copy)]
pub struct ProofWriter<'a> {
    pub formatter: ExprFormatter<'a>,
    /// The typing to draw. No binder of its term may shadow another name.
    pub typing: &'a Typing,
    /// The same term before its binders were renamed apart. Inside a subject, a binder is shown with this original
    /// name. The new name appears only once the variable is in a context.
    pub as_written: Option<&'a Expr>,
    /// The chosen step, whose redex is highlighted.
    pub step: Option<&'a DescribedStep<'a>>,
    pub detail: SequentDetail,
    pub brevity: Brevity,
    /// The premises of a cut. The cut formula is highlighted in their sequents.
    pub cut: &'a [InferenceId],
    /// Whether to show the context `Δ` of type variables and the kinding premises, as in §5.2 of the λJmse paper.
    pub has_domains: bool,
}

impl<'a> ProofWriter<'a> {
    /// Makes a writer that shows terms and highlights no step.
    pub fn new(formatter: ExprFormatter<'a>, typing: &'a Typing) -> ProofWriter<'a> {
        ProofWriter {
            formatter,
            typing,
            as_written: None,
            step: None,
            detail: SequentDetail::Terms,
            brevity: Brevity::ROOMY,
            cut: &[],
            has_domains: false,
        }
    }

    /// Returns the inferences for the nodes of the chosen redex that the reduction rule spells out. A rule *spells out*
    /// the constructors of its left side, as opposed to the parts that its metavariables match.
    pub fn redex_inferences(&self) -> Option<VisibleInferences> {
        let root = self.typing.derivation.at(self.position_of(&self.step?.redex.path))?;
        Some(VisibleInferences::open_while(&self.typing.derivation, root, |id| self.is_chosen(id)))
    }

    /// Writes the visible inferences with their own context, and with letters for long formulas. The subderivations
    /// that are not drawn are numbered from `first_number`.
    pub fn figure(&self, visible: &VisibleInferences, first_number: usize, legend: &mut Legend) -> Proof {
        self.shorten(visible, legend);
        self.proof(visible, &self.context(Some(visible.root), legend), first_number, legend)
    }

    /// Writes the visible inferences under `context`. The subderivations that are not drawn are numbered from
    /// `first_number`, left to right.
    pub fn proof(
        &self,
        visible: &VisibleInferences,
        context: &SequentContext,
        first_number: usize,
        legend: &mut Legend,
    ) -> Proof {
        let derivation = &self.typing.derivation;
        let numbers: FxHashMap<InferenceId, usize> =
            visible.closed(derivation).into_iter().zip(first_number..).collect();
        let mut letters: FxHashMap<usize, Name> = FxHashMap::default();
        for id in visible.drawn(derivation).into_iter().filter(|_| self.detail == SequentDetail::Terms) {
            let position = derivation[id].position;
            // A long subject is called by the reduction rule's metavariable, if a metavariable matches it. Otherwise
            // the subject gets a letter only if its derivation is not drawn.
            let metavariable = self.step.and_then(|step| step.metavariable_at(position));
            let letter = metavariable.or_else(|| Some(self.letter_for(id, *numbers.get(&id)?)));
            let needs_letter = || !derivation[id].expr.children().is_empty() && self.has_long_subject(id);
            if let Some(letter) = letter
                && needs_letter()
            {
                letters.insert(position, letter);
            }
        }
        self.branch(visible.root, context, &TreeNames { visible, numbers, letters }, legend)
    }

    /// Gives letters to the long formulas of the visible inferences. This is done before any sequent is written, so
    /// that a formula has one letter everywhere. Small formulas come first, so that larger ones can use their letters.
    pub fn shorten(&self, visible: &VisibleInferences, legend: &mut Legend) {
        let derivation = &self.typing.derivation;
        let formulas_of = |id: InferenceId| {
            [derivation[id].shown_left_type(), derivation[id].shown_right_type()]
                .into_iter()
                .flatten()
                .map(move |ty| derivation.with_eigenvariables_named(id, ty))
        };
        let mut formulas: Vec<Expr> = visible.drawn(derivation).into_iter().flat_map(formulas_of).collect();
        formulas.sort_by_key(Expr::size);
        formulas.dedup();
        formulas.iter().for_each(|formula| self.shorten_to(formula, self.brevity.formula, legend));
    }

    /// Adds letters to the legend until the formula fits in `columns`.
    fn shorten_to(&self, formula: &Expr, columns: usize, legend: &mut Legend) {
        legend.shorten(self.formatter, formula, columns, &|name| self.typing.has_type_name(name));
    }

    /// Writes a formula, and adds to the legend the letters that it needs to fit in `columns`.
    pub(super) fn formula(&self, formula: &Expr, columns: usize, legend: &mut Legend) -> Line {
        self.shorten_to(formula, columns, legend);
        legend.formula(self.formatter, formula, false)
    }

    /// Returns the letter for the subject of a derivation that is not drawn, such as `t₃` for `𝒟₃`.
    fn letter_for(&self, id: InferenceId, number: usize) -> Name {
        let inference = &self.typing.derivation[id];
        // Only a co-term has a type on the left of its sequent.
        let letter = match (&inference.left_type, self.formatter.calculus.has_covariables()) {
            (Some(_), true) => "e",
            (Some(_), false) => "l",
            (None, _) if self.is_command(inference) => "c",
            (None, _) => "t",
        };
        self.formatter.abbreviations.primed(&self.formatter.pen.respelt(&format!("{letter}{}", subscript(number))))
    }

    fn is_command(&self, inference: &Inference) -> bool {
        inference.left_type.is_none() && self.formatter.calculus.sort_of(&inference.expr) == Sort::Command
    }

    fn has_long_subject(&self, id: InferenceId) -> bool {
        let subject = self.subject(id, &|_| None);
        subject.size() > self.brevity.term || self.printed(&subject).width() > self.brevity.term
    }

    /// Returns the subject of an inference, with defined names and letters in place of subterms.
    fn subject(&self, id: InferenceId, letter_at: &dyn Fn(usize) -> Option<Name>) -> Expr {
        let derivation = &self.typing.derivation;
        let inference = &self.typing.derivation[id];
        let redex = self.step.map(|step| step.located_redex.position);
        let abbreviate = |position: usize, part: &Expr| {
            let letter = letter_at(position).map(Form::Elided);
            letter.or_else(|| self.formatter.abbreviation_unless_hiding(position, part, redex.as_slice()))
        };
        let as_written = self.as_written.and_then(|term| term.at(&term.path_to(inference.position)?));
        let whole_subject = as_written.unwrap_or(&inference.expr);
        // The focus is the empty path, so the excerpt keeps the nodes from the root of the subject down.
        let shown = whole_subject.excerpt(inference.position, &[], LARGEST_SUBJECT, &abbreviate);
        // The variables that are bound outside the subject get the names that they have in the context.
        let mut scope: Vec<Name> =
            derivation.bindings(id).take(shown.needed_binder_count() as usize).map(Binding::name).collect();
        scope.reverse();
        let shown = shown.with_loose_variables_named(&scope);
        if as_written.is_some() { self.formatter.printer().with_binders_renamed_apart(&shown) } else { shown }
    }

    /// Gives a token the colour of the metavariable that matches it in the chosen redex, if any does.
    fn colouring(&self, tag: &SymbolTag) -> Highlight {
        self.step.map(|step| step.colouring(tag)).unwrap_or_default()
    }

    /// Prints a subject. The subject may be a translated term, so the printer abbreviates garbage as `s(G)`.
    fn printed(&self, subject: &Expr) -> Line {
        let printer = self.formatter.image_printer(self.formatter.calculus);
        self.formatter.pen.line_of_row(printer.row(subject, Sort::Term), &|tag| self.colouring(tag))
    }

    /// Writes the inference `id`, and all that is drawn above it.
    fn branch(&self, id: InferenceId, context: &SequentContext, names: &TreeNames, legend: &mut Legend) -> Proof {
        let inference = &self.typing.derivation[id];
        let is_open = names.visible.open.contains(&id);
        // The subject of an open inference is not replaced by its own letter. The sequent below uses that letter, and
        // this sequent shows what it stands for.
        let letter_at = |position: usize| {
            names.letters.get(&position).copied().filter(|_| position != inference.position || !is_open)
        };
        let subject = (self.detail == SequentDetail::Terms).then(|| {
            let subject = self.subject(id, &letter_at);
            self.printed(&self.with_short_types(&subject, legend))
        });
        // `delta` writes the name, such as `Δ₁`, of the type variables that are in scope.
        let context = &SequentContext { domains: self.has_domains.then(|| self.delta(id, legend)), ..context.clone() };
        let conclusion = self.sequent(id, subject, context, legend);
        let above = match names.numbers.get(&id) {
            _ if matches!(inference.expr.form(), Form::Goal(_)) => Above::Unshown,
            Some(number) => Above::Named(self.derivation_name(*number).of_part(self.part_of(inference))),
            None => {
                let premises = self.typing.derivation.premises(id);
                let premise = |premise| {
                    self.branch(premise, &self.extended_context(Some(id), premise, context, legend), names, legend)
                };
                let premises = premises.into_iter().map(premise).collect();
                Above::Premises(self.with_domain_premises(id, premises, context, legend))
            }
        };
        let failure_position = self.typing.failure.as_ref().map(|failure| failure.position);
        Proof {
            id,
            rule: inference.rule.unwrap_or_default(),
            conclusion,
            above,
            is_chosen: self.is_chosen(id),
            is_cut: inference.expr.form() == Form::Cut && !inference.is_conversion,
            is_clash: failure_position.and_then(|position| self.typing.derivation.at(position)) == Some(id),
        }
    }

    /// Returns the index of the metavariable whose match in the chosen redex contains the inference's subject.
    fn part_of(&self, inference: &Inference) -> Option<usize> {
        self.step?.part_at(inference.position)
    }

    /// Writes a name such as `𝒟₁`.
    pub fn derivation_name(&self, number: usize) -> Line {
        self.formatter.pen.metavariable(&format!("𝒟{}", subscript(number)))
    }

    /// Whether this inference types a node that the chosen step's rule spells out. Types have no inferences of their
    /// own, so a redex inside a type counts for the term node that contains the type.
    pub fn is_chosen(&self, id: InferenceId) -> bool {
        let position = self.typing.derivation[id].position;
        let contains_type_redex = |step: &DescribedStep| {
            self.formatter.calculus.sort_of_located(&step.located_redex) == Sort::Type
                && self.position_of(&step.redex.path) == position
        };
        self.step.is_some_and(|step| step.is_skeleton(position) || contains_type_redex(step))
    }

    /// Returns the position of the node at a path. If the path leads into a type, the result is the position of the
    /// term node that contains the type.
    pub fn position_of(&self, path: &[ChildIndex]) -> usize {
        let term = &self.typing.problem.expr;
        let is_type =
            |(parent, child): (&Expr, usize)| self.formatter.calculus.sort_of_child(parent.form(), child) == Sort::Type;
        let steps_outside_types = term.ancestors(path).position(is_type).unwrap_or(path.len());
        term.position(&path[..steps_outside_types])
    }

    /// Replaces the long type arguments in a subject by letters.
    fn with_short_types(&self, subject: &Expr, legend: &mut Legend) -> Expr {
        subject.rewrite(|part, _| {
            (part.form().is_compound_type() && part.needed_binder_count() == 0).then(|| {
                self.shorten_to(part, self.brevity.formula, legend);
                legend.short(self.formatter, part, false).without_provenance()
            })
        })
    }

    /// Writes one sequent outside any tree, with as much of its subject as fits in `columns`.
    pub fn single_sequent(&self, id: InferenceId, columns: usize, legend: &mut Legend) -> Sequent {
        let context = self.extended_context(None, id, &self.context(None, legend), legend);
        let columns_without_subject =
            self.sequent(id, Some(Line::default()), &context, legend).line(self.formatter.pen).width();
        let room = columns.saturating_sub(columns_without_subject).max(6);
        let subject = self.formatter.fitted(&self.subject(id, &|_| None), Sort::Term, room, &|tag| self.colouring(tag));
        self.sequent(id, Some(subject), &context, legend)
    }

    fn sequent(
        &self,
        id: InferenceId,
        subject: Option<Line>,
        context: &SequentContext,
        legend: &mut Legend,
    ) -> Sequent {
        let derivation = &self.typing.derivation;
        let inference = &self.typing.derivation[id];
        let mut formula =
            |ty: &Expr| self.formula(&derivation.with_eigenvariables_named(id, ty), self.brevity.formula, legend);
        let emphasis = if self.cut.contains(&id) { Emphasis::CutFormula } else { Emphasis::None };
        // Only the expression's own type can be a cut formula. For a co-term, that is the type that it takes.
        let own_type =
            inference.shown_left_type().or(inference.shown_right_type()).map(|ty| formula(ty).emphasised(emphasis));
        let (left_type, right_type) = match inference.left_type {
            Some(_) => (own_type, inference.shown_right_type().map(formula)),
            None => (None, own_type),
        };
        // The bar is the `|` of `Γ | l : A ⊢ B`. A `Figure` shows only formulas, with `Γ` for the shared context.
        let has_bar = match self.detail {
            SequentDetail::Terms => true,
            SequentDetail::Figure => !self.is_command(inference),
            SequentDetail::Formulas => false,
        };
        let judgement = Judgement { subject, left_type, right_type, is_command: self.is_command(inference), has_bar };
        judgement
            .in_context(self.formatter.pen, context)
            .map(|line| line.with_click_target(ClickTarget::Node(inference.position)))
    }
}

/// The data that all branches of one tree share while they are written.
struct TreeNames<'a> {
    visible: &'a VisibleInferences,
    /// The number in the name, such as `𝒟₁`, of each subderivation that is not drawn.
    numbers: FxHashMap<InferenceId, usize>,
    /// The letter for each subject that is too long to spell out, by the subject's position.
    letters: FxHashMap<usize, Name>,
}
