//! How the session is shown. It is part of a recording, and does not depend on the window's size.

use super::Refused;
use std::cell::Cell;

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

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum DerivationView {
    #[default]
    Tree,
    Outline,
    Formulas,
    /// The chosen redex's sub-derivation before and after its step.
    Cut,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ImageView {
    #[default]
    Compact,
    Colon,
    Raw,
    /// Its type and its own derivation.
    Typing,
}

/// A list that takes the place of the panes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum List {
    History,
    Graph,
    Terms,
}

#[derive(Clone, Debug, Default)]
pub struct Display {
    pub focused: Pane,
    pub is_zoomed: bool,
    /// Definitions and numerals go by their names.
    pub shows_names: bool,
    pub derivation: DerivationView,
    pub image: ImageView,
    /// How many clauses the colon view unfolds, beyond the first. The view lowers it to the number that there are.
    pub clauses: Cell<usize>,
    /// CPS beside CGPS.
    pub compares: bool,
    /// With the row that is picked.
    pub list: Option<(List, usize)>,
    pub caption: String,
    /// The user has moved the cursor since the last step, so the derivation follows it.
    pub follows: bool,
    /// For each pane, rows beyond where it scrolls by itself. The view trims them to what there is.
    pub scroll: [Cell<isize>; 4],
}

const TERM_VIEWS: [(&str, bool); 2] = [("full", false), ("names", true)];
const DERIVATION_VIEWS: [(&str, DerivationView); 4] = [
    ("tree", DerivationView::Tree),
    ("outline", DerivationView::Outline),
    ("formulas", DerivationView::Formulas),
    ("cut", DerivationView::Cut),
];
const IMAGE_VIEWS: [(&str, ImageView); 4] = [
    ("compact", ImageView::Compact),
    ("colon", ImageView::Colon),
    ("raw", ImageView::Raw),
    ("typing", ImageView::Typing),
];

impl Pane {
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

/// Sets `current` to the view with this name, or without a name to the next one. Gives its name.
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
    /// Without a pane, the next one.
    pub(super) fn focus(&mut self, pane: Option<Pane>) {
        self.focused = pane.unwrap_or(Pane::ALL[(self.focused as usize + 1) % Pane::ALL.len()]);
        self.list = None;
    }

    /// Without a name, the next view of the focused pane. Gives a notice.
    pub(super) fn view(&mut self, name: Option<&str>) -> Result<String, Refused> {
        let mut try_pane = |pane: Pane| match pane {
            Pane::Term | Pane::Redexes => switch(&TERM_VIEWS, &mut self.shows_names, name),
            Pane::Derivation => switch(&DERIVATION_VIEWS, &mut self.derivation, name),
            Pane::Image => switch(&IMAGE_VIEWS, &mut self.image, name),
        };
        let found = try_pane(self.focused).or_else(|| Pane::ALL.into_iter().find_map(try_pane));
        Ok(match found.ok_or_else(|| format!("the views are {}", view_names().join(", ")))? {
            "names" => "view names: a definition or a Church numeral is shown by its name".to_owned(),
            "colon" => "view colon: with the image focused, → unfolds a clause and ← folds it".to_owned(),
            name => format!("view {name}"),
        })
    }
}
