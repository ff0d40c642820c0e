//! How the session is shown. It is part of a recording, and does not depend on the window's size.

use super::Refused;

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
    /// With the premises on domains.
    Domains,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ImageView {
    /// Only what the chosen step touches, over a row of towers.
    #[default]
    Folded,
    Towers,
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

/// Which panes share the window.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Layout {
    #[default]
    Panes,
    Towers,
    Derivation,
    Trace,
}

impl Layout {
    pub const ALL: [Layout; 4] = [Layout::Panes, Layout::Towers, Layout::Derivation, Layout::Trace];
    pub const NAMES: [&str; 4] = ["panes", "towers", "derivation", "trace"];

    pub fn panes(self) -> &'static [Pane] {
        match self {
            Layout::Panes => &Pane::ALL,
            Layout::Towers => &[Pane::Term, Pane::Image],
            Layout::Derivation => &[Pane::Term, Pane::Derivation],
            Layout::Trace => &[Pane::Term],
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Display {
    pub layout: Layout,
    pub focused: Pane,
    pub is_zoomed: bool,
    /// The signs of the focused pane are explained under it.
    pub explains: bool,
    /// Terms are shown as they were written: by their definitions, numerals and lists.
    pub shows_names: bool,
    pub derivation: DerivationView,
    pub image: ImageView,
    /// How many clauses the colon view unfolds, beyond the first.
    pub clauses: usize,
    /// CPS beside CGPS.
    pub compares: bool,
    /// With the row that is picked.
    pub list: Option<(List, usize)>,
    pub caption: String,
    /// The user has moved the cursor since the last step.
    pub follows: bool,
    /// For each pane, rows beyond where it scrolls by itself. A pane goes as far as it has lines.
    pub scroll: [isize; 4],
}

impl Default for Display {
    fn default() -> Display {
        Display {
            layout: Layout::default(),
            focused: Pane::default(),
            is_zoomed: false,
            explains: false,
            shows_names: true,
            derivation: DerivationView::default(),
            image: ImageView::default(),
            clauses: 0,
            compares: false,
            list: None,
            caption: String::new(),
            follows: false,
            scroll: [0; 4],
        }
    }
}

const TERM_VIEWS: [(&str, bool); 2] = [("names", true), ("full", false)];
const DERIVATION_VIEWS: [(&str, DerivationView); 5] = [
    ("tree", DerivationView::Tree),
    ("outline", DerivationView::Outline),
    ("formulas", DerivationView::Formulas),
    ("cut", DerivationView::Cut),
    ("domains", DerivationView::Domains),
];
const IMAGE_VIEWS: [(&str, ImageView); 6] = [
    ("folded", ImageView::Folded),
    ("towers", ImageView::Towers),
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
    /// The pane that is so many places after the focused one in this layout.
    pub fn pane_after(&self, places: isize) -> Pane {
        let panes = self.layout.panes();
        let place = panes.iter().position(|pane| *pane == self.focused).unwrap_or(0);
        panes[(place as isize + places).rem_euclid(panes.len() as isize) as usize]
    }

    /// Without a pane, the next one. One that the layout lacks brings the four panes back.
    pub(super) fn focus(&mut self, pane: Option<Pane>) {
        self.focused = pane.unwrap_or(self.pane_after(1));
        if !self.layout.panes().contains(&self.focused) {
            self.layout = Layout::Panes;
        }
        self.list = None;
    }

    pub(super) fn next_layout(&self) -> Layout {
        Layout::ALL[(self.layout as usize + 1) % Layout::ALL.len()]
    }

    pub(super) fn lay_out(&mut self, layout: Layout) {
        if !layout.panes().contains(&self.focused) {
            self.focused = Pane::Term;
        }
        self.layout = layout;
        self.is_zoomed = false;
        self.list = None;
        self.scroll = [0; 4];
    }

    /// Without a name, the next view of the focused pane. Gives a notice.
    pub(super) fn view(&mut self, name: Option<&str>) -> Result<String, Refused> {
        let mut try_pane = |pane: Pane| match pane {
            Pane::Term | Pane::Redexes => switch(&TERM_VIEWS, &mut self.shows_names, name),
            Pane::Derivation => switch(&DERIVATION_VIEWS, &mut self.derivation, name),
            Pane::Image => switch(&IMAGE_VIEWS, &mut self.image, name),
        };
        let found = try_pane(self.focused).or_else(|| Pane::ALL.into_iter().find_map(try_pane));
        let found = found.ok_or(Refused::NoView)?;
        // That layout always shows the towers, so another view of the image needs the four panes.
        if self.layout == Layout::Towers && found != "towers" && Pane::Image.views().contains(&found) {
            self.layout = Layout::Panes;
        }
        Ok(match found {
            "names" => "view names: the term as it was written".to_owned(),
            "full" => "view full: no names, numerals or [a, b]".to_owned(),
            "colon" => "view colon: with the image focused, → unfolds a clause and ← folds it".to_owned(),
            name => format!("view {name}"),
        })
    }
}
