//! What the stepper's screen shows. This state is part of a recording, and does not depend on the window's size.
//!
//! The screen has four *panes*. A *layout* chooses which panes are shown, and each pane has several *views* of its
//! content. The *image* is the translation of the term into the λ-calculus. The default translation, CGPS, is CPS with
//! an extra *garbage* argument `s(…s(g))`, and each such nest is drawn as a *tower*. A *goal* is a `?` in an unfinished
//! proof, and a *move* fills one.

use crate::logic::calculus::Calculus;
use crate::logic::rewrite::Strategy;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Pane {
    #[default]
    Term,
    Redexes,
    Derivation,
    Image,
}

impl Pane {
    pub const ALL: [Pane; 4] = [Pane::Term, Pane::Redexes, Pane::Derivation, Pane::Image];
    pub const NAMES: [&str; 4] = ["term", "redexes", "derivation", "image"];
}

/// How the typing derivation is drawn.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum DerivationView {
    #[default]
    Tree,
    /// An indented list of the sequents.
    Outline,
    /// The tree with only the formulas, and without the terms.
    Formulas,
    /// The chosen redex's sub-derivation before and after its step.
    Cut,
    /// The tree with the premises that say what each type variable ranges over.
    Domains,
}

/// How the image is drawn.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ImageView {
    /// Only the part of the image that the chosen step touches, over a row of towers.
    #[default]
    Folded,
    Towers,
    /// A commuting square: the step is on top, and below it β-steps lead from the old image to the new one.
    Square,
    /// The whole image, in a short notation.
    Compact,
    /// The translation, expanded one defining equation (*clause*) at a time. The paper writes the translation with a
    /// colon, as in `(t : G, K)`.
    Colon,
    /// The whole image, as a plain λ-term.
    Raw,
    /// The type of the image, and its derivation in the target calculus.
    Typing,
}

/// A list that takes the place of the panes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum List {
    /// The tree of the terms that the user has visited.
    History,
    /// The reducts around the current term.
    Graph,
    /// The terms of the source text.
    Terms,
}

/// Which panes share the window.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Layout {
    /// All four panes.
    #[default]
    Panes,
    Towers,
    Derivation,
    /// The terms of the reduction so far, one below the other.
    Trace,
    /// The term alone.
    Term,
    Redexes,
    Image,
}

impl Layout {
    pub const ALL: [Layout; 7] = [
        Layout::Panes,
        Layout::Towers,
        Layout::Derivation,
        Layout::Trace,
        Layout::Term,
        Layout::Redexes,
        Layout::Image,
    ];
    pub const NAMES: [&str; 7] = ["panes", "towers", "derivation", "trace", "term", "redexes", "image"];
}

/// What is shown side by side.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Compared {
    #[default]
    Nothing,
    /// CPS beside CGPS, in the image pane.
    Translations,
    /// The reductions of two strategies, in the place of the panes.
    Strategies([Strategy; 2]),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Display {
    pub layout: Layout,
    pub focused: Pane,
    /// Whether the focused pane has the whole window.
    pub is_zoomed: bool,
    /// Whether the symbols in the focused pane are explained under it.
    pub shows_glossary: bool,
    /// Whether terms are abbreviated by the names of definitions, by numerals and by list notation.
    pub shows_names: bool,
    pub derivation: DerivationView,
    pub image: ImageView,
    /// How many clauses [`ImageView::Colon`] expands, beyond the first.
    pub clauses: usize,
    pub compared: Compared,
    /// Whether an image is shown. `translation none` turns this off.
    pub has_image: bool,
    /// Whether the term has goals. The screen then has moves in the place of redexes, and no image.
    pub is_building: bool,
    /// The row of the selected move, which `Enter` takes.
    pub picked_move: usize,
    /// Whether a lesson is being taught. The panes then leave out the symbols that the lesson has not explained.
    pub is_in_lesson: bool,
    /// Whether the chosen step is the answer to a question. The screen then neither previews nor describes the step.
    pub hides_step: bool,
    /// The list that is shown in the place of the panes, with its selected row.
    pub list: Option<(List, usize)>,
    /// The line of prose that is shown with the term. It comes from a `say` command or from the file's comment.
    pub caption: String,
    /// The title of the present chapter of a recording.
    pub chapter: String,
    /// Whether the user has moved the cursor since the last step.
    pub has_cursor_moved: bool,
    /// For each pane, how many rows the user has scrolled away from the position that the pane chooses by itself.
    /// Drawing clamps the result to the pane's first and last line.
    pub scroll: [isize; 4],
}

impl Default for Display {
    fn default() -> Display {
        Display {
            layout: Layout::default(),
            focused: Pane::default(),
            is_zoomed: false,
            shows_glossary: false,
            shows_names: true,
            derivation: DerivationView::default(),
            image: ImageView::default(),
            clauses: 0,
            compared: Compared::Nothing,
            has_image: true,
            is_building: false,
            picked_move: 0,
            is_in_lesson: false,
            hides_step: false,
            list: None,
            caption: String::new(),
            chapter: String::new(),
            has_cursor_moved: false,
            scroll: [0; 4],
        }
    }
}

/// Each view of the term comes with its value of `Display::shows_names`.
const TERM_VIEWS: [(&str, bool); 2] = [("names", true), ("full", false)];
const DERIVATION_VIEWS: [(&str, DerivationView); 5] = [
    ("tree", DerivationView::Tree),
    ("outline", DerivationView::Outline),
    ("formulas", DerivationView::Formulas),
    ("cut", DerivationView::Cut),
    ("domains", DerivationView::Domains),
];
const IMAGE_VIEWS: [(&str, ImageView); 7] = [
    ("folded", ImageView::Folded),
    ("towers", ImageView::Towers),
    ("square", ImageView::Square),
    ("compact", ImageView::Compact),
    ("colon", ImageView::Colon),
    ("raw", ImageView::Raw),
    ("typing", ImageView::Typing),
];

impl Pane {
    /// Lists the names of the pane's views.
    pub fn views(self) -> Vec<&'static str> {
        match self {
            Pane::Term | Pane::Redexes => TERM_VIEWS.map(|view| view.0).to_vec(),
            Pane::Derivation => DERIVATION_VIEWS.map(|view| view.0).to_vec(),
            Pane::Image => IMAGE_VIEWS.map(|view| view.0).to_vec(),
        }
    }
}

pub fn view_names() -> Vec<&'static str> {
    [Pane::Term, Pane::Derivation, Pane::Image].map(Pane::views).concat()
}

/// Sets `current` to the view with this name, or without a name to the next view. Returns the name of the new view.
fn switch<V: Copy + PartialEq>(
    views: &[(&'static str, V)],
    current: &mut V,
    name: Option<&str>,
) -> Option<&'static str> {
    let (name, view) = match name {
        Some(name) => *views.iter().find(|(known, _)| *known == name)?,
        None => views[(views.iter().position(|(_, view)| view == current)? + 1) % views.len()],
    };
    *current = view;
    Some(name)
}

impl Display {
    /// Lists the panes that are shown. [`ImageView::Square`] needs extra room, so it displaces one other pane.
    pub fn panes(&self) -> Vec<Pane> {
        let is_square = self.has_image && self.image == ImageView::Square;
        let panes: &[Pane] = match self.layout {
            Layout::Panes | Layout::Towers | Layout::Image | Layout::Trace if self.is_building => {
                &[Pane::Term, Pane::Redexes, Pane::Derivation]
            }
            Layout::Panes if is_square => &[Pane::Term, Pane::Redexes, Pane::Image],
            Layout::Panes => &Pane::ALL,
            Layout::Image if is_square => &[Pane::Image],
            Layout::Towers | Layout::Image => &[Pane::Term, Pane::Image],
            Layout::Derivation => &[Pane::Term, Pane::Derivation],
            Layout::Redexes => &[Pane::Term, Pane::Redexes],
            Layout::Trace | Layout::Term => &[Pane::Term],
        };
        panes.iter().copied().filter(|pane| self.has_image || *pane != Pane::Image).collect()
    }

    /// Whether the screen shows the chosen redex's sub-derivation before and after its step.
    pub fn shows_cut(&self) -> bool {
        self.derivation == DerivationView::Cut && self.panes().contains(&Pane::Derivation)
    }

    /// The pane that comes `offset` places after the focused pane in this layout.
    pub fn pane_after(&self, offset: isize) -> Pane {
        let panes = self.panes();
        let focused_index = panes.iter().position(|pane| *pane == self.focused).unwrap_or(0);
        panes[(focused_index as isize + offset).rem_euclid(panes.len() as isize) as usize]
    }

    /// Moves the focus off a pane that is no longer shown.
    pub(super) fn keep_focus_in_sight(&mut self) {
        self.focused = self.pane_after(0);
    }

    /// Focuses a pane, or without one the next pane. If the layout lacks that pane, the layout with all four panes is
    /// restored.
    pub(super) fn focus(&mut self, pane: Option<Pane>) {
        self.focused = pane.unwrap_or(self.pane_after(1));
        // The view `Square` displaces the derivation pane, so the view must change for that pane to appear.
        if self.focused == Pane::Derivation && self.image == ImageView::Square && self.layout != Layout::Derivation {
            self.image = ImageView::Folded;
        }
        if !self.panes().contains(&self.focused) {
            self.layout = Layout::Panes;
        }
        self.keep_focus_in_sight();
        self.list = None;
    }

    /// Returns the layout that `layout` without an argument switches to. It skips `Redexes` and `Image`, which are
    /// meant for lessons.
    pub(super) fn next_layout(&self) -> Layout {
        match self.layout {
            Layout::Panes if self.has_image => Layout::Towers,
            Layout::Panes | Layout::Towers => Layout::Derivation,
            Layout::Derivation => Layout::Trace,
            Layout::Trace => Layout::Term,
            Layout::Term | Layout::Redexes | Layout::Image => Layout::Panes,
        }
    }

    /// Decides what `compare` without an argument does. It ends a comparison that is on the screen. Otherwise it
    /// compares two translations if the image pane is shown, unless the user has chosen a strategy and the focus is on
    /// another pane. In the remaining cases it compares two strategies. `chosen` is the user's setting, and `in_force`
    /// is the strategy that is actually used in the current calculus.
    pub(super) fn next_comparison(&self, calculus: &Calculus, chosen: Strategy, in_force: Strategy) -> Compared {
        if self.compared != Compared::Nothing {
            return Compared::Nothing;
        }
        let is_default_strategy = chosen == Strategy::Outermost;
        if self.panes().contains(&Pane::Image) && (is_default_strategy || self.focused == Pane::Image) {
            return Compared::Translations;
        }
        // `Name` and `Value` are call by name and call by value, which not every calculus has.
        let has_name_and_value = calculus.check_strategy(Strategy::Name).is_ok();
        Compared::Strategies(match in_force {
            Strategy::Outermost | Strategy::Name | Strategy::Value if has_name_and_value => {
                [Strategy::Name, Strategy::Value]
            }
            Strategy::Outermost => [Strategy::Outermost, Strategy::Innermost],
            // `seeded(0)` fixes the seed of the random strategy, and leaves any other strategy as it is.
            other => [Strategy::Outermost, other.seeded(0)],
        })
    }

    /// Switches to the view [`ImageView::Colon`], in a layout that shows it.
    pub(super) fn show_clauses(&mut self) {
        self.image = ImageView::Colon;
        if self.layout != Layout::Image {
            self.layout = Layout::Panes;
        }
    }

    /// The name of the view that comes after the present one in the focused pane.
    pub(super) fn next_view(&self) -> Option<&'static str> {
        self.clone().switch_view(None)
    }

    /// Switches to a layout, and resets the zoom, the list and the scrolling.
    pub(super) fn lay_out(&mut self, layout: Layout) {
        self.layout = layout;
        self.keep_focus_in_sight();
        self.is_zoomed = false;
        self.list = None;
        self.scroll = [0; 4];
    }

    /// Switches to the view with this name, in whichever pane has it. Without a name, this switches the focused pane to
    /// its next view. Returns the name of the new view.
    fn switch_view(&mut self, name: Option<&str>) -> Option<&'static str> {
        let mut try_pane = |pane: Pane| match pane {
            Pane::Term | Pane::Redexes => switch(&TERM_VIEWS, &mut self.shows_names, name),
            Pane::Derivation => switch(&DERIVATION_VIEWS, &mut self.derivation, name),
            Pane::Image => switch(&IMAGE_VIEWS, &mut self.image, name),
        };
        try_pane(self.focused).or_else(|| Pane::ALL.into_iter().find_map(try_pane))
    }

    /// Switches the view as `switch_view` does, and adjusts the layout. Returns the message for the user, or `None` if
    /// there is no such view.
    pub(super) fn view(&mut self, name: Option<&str>) -> Option<String> {
        let found = self.switch_view(name)?;
        // The layout `Towers` always shows the towers, so another view of the image needs the four panes.
        if self.layout == Layout::Towers && found != "towers" && Pane::Image.views().contains(&found) {
            self.layout = Layout::Panes;
        }
        self.keep_focus_in_sight();
        Some(match found {
            "names" => "view names: the term as it was written".to_owned(),
            "full" => "view full: no names, numerals or [a, b]".to_owned(),
            "colon" => "view colon: with the image focused, → unfolds a clause and ← folds it".to_owned(),
            name => format!("view {name}"),
        })
    }
}
