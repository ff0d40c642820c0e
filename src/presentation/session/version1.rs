//! Sessions of format version 1. A few of their commands meant something else, and are spelt out when one is read.

use super::{Command, Compared, ImageView, List, Opening, Pane, Session};
use crate::logic::syntax::Path;
use crate::logic::translate::Translation;

/// What a bare `view` went through in the Term pane, the Derivation pane and the image. Each started on its first.
const VIEWS: [&[&str]; 3] =
    [&["full", "names"], &["tree", "outline", "formulas", "cut"], &["compact", "colon", "raw", "typing"]];
const TRANSLATIONS: [&str; 6] = ["cgps", "cps", "cgps-lean", "cps-simple", "cps-swapped", "cgps-simple"];

/// The commands of later versions that do what those of version 1 did.
pub struct Upgraded {
    /// They come first, and give a pane whose views are gone through the view that it used to start in.
    pub setup: Vec<Command>,
    /// One for each of the old commands.
    pub commands: Vec<Command>,
}

/// What version 1 had on its screen, where that is not what the session has now.
#[derive(Default)]
struct Screen {
    /// For each list of views, the place in it.
    views: [usize; 3],
    is_gone_through: [bool; 3],
    /// The picked row of the graph, which listed every node.
    graph_row: usize,
    /// CGPS was the translation even where a reduction began with a term that it has no image for.
    needs_cgps: bool,
}

impl Screen {
    fn view(&mut self, focused: Pane, name: Option<&str>) -> Option<String> {
        let place_of = |list: usize| Some((list, VIEWS[list].iter().position(|known| Some(*known) == name)?));
        let own = [0, 0, 1, 2][focused as usize];
        let (list, place) = match name {
            Some(_) => (0..VIEWS.len()).find_map(place_of)?,
            None => (own, (self.views[own] + 1) % VIEWS[own].len()),
        };
        self.views[list] = place;
        self.is_gone_through[list] = true;
        Some(VIEWS[list][place].to_owned())
    }

    /// `None` if the command means what it did.
    fn respelt(&mut self, session: &Session, command: &Command) -> Option<Command> {
        let display = &session.display;
        let rows = match command {
            Command::Down => Some(1),
            Command::Up => Some(-1),
            Command::Scroll(rows) => Some(*rows),
            _ => None,
        };
        let graph = session.reducts.as_ref().filter(|_| matches!(display.list, Some((List::Graph, _))));
        match (command, rows, graph) {
            (Command::View(name), ..) => Some(Command::View(Some(self.view(display.focused, name.as_deref())?))),
            (Command::Compare(None), ..) if display.compared == Compared::Nothing => {
                Some(Command::Compare(Some(Compared::Translations)))
            }
            (Command::Translation(None), ..) => {
                let list: Vec<&Translation> = TRANSLATIONS.into_iter().flat_map(Translation::named).collect();
                Some(Command::Translation(Some(session.next_translation(&list).ok()?.id.to_owned())))
            }
            (Command::Step(None), _, Some(reducts)) => Some(Command::Node(reducts.ranked()[self.graph_row])),
            (_, Some(rows), Some(reducts)) => {
                self.graph_row = self.graph_row.saturating_add_signed(rows).min(reducts.graph.nodes.len() - 1);
                None
            }
            // The derivation opened at its root, so that is where its cursor started.
            (_, Some(rows), None)
                if display.list.is_none() && display.focused == Pane::Derivation && !display.follows =>
            {
                Some(Command::Choose(session.parts_on(Path::default(), rows).into()))
            }
            _ => None,
        }
    }

    fn follow(&mut self, session: &Session, command: &Command) {
        self.needs_cgps |= session.state().is_classical;
        if session.display.image == ImageView::Colon {
            self.views[2] = 1;
        }
        if let (Command::Node(_) | Command::Show(_), Some(reducts)) = (command, &session.reducts) {
            let here = reducts.graph.find(session.term());
            self.graph_row = reducts.ranked().into_iter().position(|node| Some(node) == here).unwrap_or(0);
        }
    }
}

fn may_differ(command: &Command) -> bool {
    use Command::{Back, Compare, Down, Forward, Image, Scroll, Step, Translation, Up, View};
    matches!(
        command,
        View(_) | Compare(_) | Translation(None) | Step(None) | Down | Up | Scroll(_) | Forward | Back | Image
    )
}

/// What a command meant depends on those before it, so they are played. From one that is refused on, all stay as they are.
pub fn upgraded(opening: &Opening, mut commands: Vec<Command>) -> Upgraded {
    // A run did not stop for the size of its term.
    for command in &mut commands {
        if let Command::Run(extent) = command {
            *command = Command::RunUnbounded(extent.clone());
        }
    }
    let mut screen = Screen::default();
    let played = commands.iter().rposition(may_differ).map_or(0, |last| last + 1);
    if let Some(mut session) = (played > 0).then(|| Session::open(opening.clone()).ok()).flatten() {
        session.settings.translation = Some(TRANSLATIONS[0]);
        screen.needs_cgps = session.state().is_classical;
        for command in &mut commands[..played] {
            if let Some(respelt) = screen.respelt(&session, command) {
                *command = respelt;
            }
            if session.replay(command).is_err() {
                break;
            }
            screen.follow(&session, command);
        }
    }
    let changed_lists = [0, 2].into_iter().filter(|list| screen.is_gone_through[*list]);
    let mut setup: Vec<Command> = changed_lists.map(|list| Command::View(Some(VIEWS[list][0].to_owned()))).collect();
    setup.extend(screen.needs_cgps.then(|| Command::Translation(Some(TRANSLATIONS[0].to_owned()))));
    if !setup.is_empty() && !commands.contains(&Command::Begin) {
        setup.push(Command::Begin);
    }
    Upgraded { setup, commands }
}
