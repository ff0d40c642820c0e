//! The browser's stepper, driven by the requests that the page would send.

use super::messages::{File, Reply, Request, RequestKind};
use super::tab::Tab;
use crate::frontends::stepper::Event;
use crate::presentation::session::{Key, table};
use base64::Engine;

const TERM: &str = "e=%7B%7Bf%20[a]%7D%20[b]%7D";

struct Page {
    tab: Tab,
    reply: Reply,
}

fn request(wish: RequestKind) -> Request {
    Request { size: (80, 24), milliseconds: 0, wish }
}

fn open(address: &str) -> Page {
    let mut tab = Tab::default();
    let reply = tab.answer(request(RequestKind::Open { address: address.to_owned(), progress: None }));
    Page { tab, reply }
}

fn packed(json: &[u8]) -> String {
    let bytes = miniz_oxide::deflate::compress_to_vec_zlib(json, 6);
    format!("s={}", base64::engine::general_purpose::URL_SAFE_NO_PAD.encode(bytes))
}

impl Page {
    fn ask(&mut self, wish: RequestKind) -> &mut Page {
        self.reply = self.tab.answer(request(wish));
        self
    }

    fn press(&mut self, key: Key) -> &mut Page {
        self.ask(RequestKind::Event(Event::Key(key)))
    }

    fn keys(&mut self, keys: &str) -> &mut Page {
        keys.chars().fold(self, |page, sign| page.press(if sign == '\n' { Key::Enter } else { Key::Char(sign) }))
    }

    fn drop_files(&mut self, files: &[(&str, &str)]) -> &mut Page {
        let file = |(name, text): &(&str, &str)| File { name: name.to_string(), bytes: text.as_bytes().to_vec() };
        self.ask(RequestKind::Files(files.iter().map(file).collect()))
    }

    fn lines(&self) -> Vec<String> {
        self.reply.screen.rows.iter().map(|row| row.iter().map(|run| run.text.as_str()).collect()).collect()
    }

    #[track_caller]
    fn shows(&mut self, text: &str) -> &mut Page {
        assert!(self.lines().join("\n").contains(text), "no `{text}` in\n{}", self.lines().join("\n"));
        self
    }

    #[track_caller]
    fn reopens_the_same(&mut self) -> &mut Page {
        assert_eq!(open(&self.reply.checkpoint).lines().join("\n"), self.lines().join("\n"));
        self
    }

    fn downloaded(&mut self) -> (String, String) {
        let file = self.reply.page_tasks.download.take().unwrap();
        (file.name, String::from_utf8(file.bytes).unwrap())
    }
}

#[test]
fn an_address_opens_a_term_a_goal_or_the_course() {
    open(TERM).shows("▸ π");
    open("e=A -> B -> A").shows("building");
    open("e={f").shows("{f").reopens_the_same();
    open("learn=2").shows("step 0").reopens_the_same();
    open("").shows("Learn: start here");
}

#[test]
fn the_address_of_each_kind_of_screen_opens_that_screen() {
    for keys in ["\n", "\nu", "e [", ":trans", "?jj", "Q ", "ojj", ":theme contrast\n", ":notation ascii\n\n", "hk"] {
        open(TERM).keys(keys).reopens_the_same();
    }
    for keys in ["\n", "\n\n", "\n?", "\n??", "\n?? ", "jj", "\n?? ?? \n"] {
        let mut page = open("learn");
        let again = open(&page.keys(keys).reply.checkpoint);
        assert_eq!(again.lines()[1..], page.lines()[1..], "{keys:?}");
    }
}

#[test]
fn after_seeded_keys_the_address_opens_the_same_panes() {
    let keys: Vec<Key> = table::entries().flat_map(|entry| &entry.keys).map(|(key, _)| *key).collect();
    let mut random = fastrand::Rng::with_seed(32);
    for _ in 0..40 {
        let mut page = open(TERM);
        for _ in 0..12 {
            page.press(*random.choice(keys.iter().filter(|key| **key != Key::SPACE).collect::<Vec<_>>()).unwrap());
        }
        // A passing notice is no part of an address, and `x` twice takes it away.
        let mut again = open(&page.reply.checkpoint);
        assert_eq!(again.keys("xx").lines().join("\n"), page.keys("xx").lines().join("\n"));
    }
}

#[test]
fn a_bad_address_says_what_is_wrong_with_it() {
    let whole = open(TERM).reply.checkpoint;
    let problem = |address: &str| open(address).shows("Learn: start here").reply.page_tasks.problem.clone().unwrap();
    for length in 2..whole.len() {
        assert!(problem(&whole[..length]).contains("cut off"), "{length}");
    }
    assert!(problem(&"e=x".repeat(30_000)).contains("past the limit"));
    assert!(problem(&packed(&vec![b' '; 3 << 20])).contains("past the limit"));
    assert!(problem(&packed(br#"{"invention":1}"#)).contains("newer"));
    assert!(problem(&packed(br#"{"session":"cutstep session 4\n"}"#)).contains("newer"));
    assert!(problem(&packed(br#"{"course":{"lesson":99}}"#)).contains("no such chapter"));
    assert!(problem("learn=0").contains("no such chapter"));
}

#[test]
fn a_stored_address_still_opens() {
    open(include_str!("../../../tests/sessions/address.txt").trim())
        .shows("step 1")
        .shows("{f (a :: b :: [])}")
        .shows("normal form");
}

#[test]
fn the_draft_of_an_address_downloads_and_copies_nothing() {
    let typed = "y:save a.cut".chars().map(|sign| Event::Key(Key::Char(sign))).chain([Event::Key(Key::Enter)]);
    let json = serde_json::json!({"session": "cutstep session 3\nsource\n| x\nend\n", "draft": Vec::from_iter(typed)});
    let page_tasks = open(&packed(json.to_string().as_bytes())).reply.page_tasks;
    assert!(page_tasks.problem.is_none() && page_tasks.download.is_none() && page_tasks.clipboard.is_none());
}

#[test]
fn what_is_saved_recorded_or_exported_is_downloaded() {
    let mut page = open(TERM);
    assert!(page.keys("\n:save mine.cut\n").downloaded().1.contains("{f [a, b]}"));
    assert!(page.keys(":export a.svg\n").downloaded().1.starts_with("<svg"));
    page.keys("u:record talk.session\n\n").shows("● rec").reopens_the_same();
    let (name, text) = page.keys(":record\n").downloaded();
    let mut player = open("");
    player.drop_files(&[(&name, &text)]).shows("paused 0/1").press(Key::Right).shows("step 1").reopens_the_same();
    assert!(open(&player.press(Key::Esc).keys("u").reply.checkpoint).keys("R").shows("end 1/1").reply.is_address);
}

#[test]
fn dropped_files_may_import_one_another() {
    let theory = "calculus still extends jmse\nwithout pi";
    let main = "import \"lib/defs.cut\"\nimport \"still.theory\"\ncalculus still\n{{i [a]} [b]}";
    let mut page = open("");
    assert!(page.drop_files(&[("main.cut", main)]).reply.page_tasks.problem.as_ref().unwrap().contains("defs.cut"));
    page.drop_files(&[("defs.cut", "def i = \\x. x"), ("still.theory", theory), ("main.cut", main)]);
    assert_eq!(page.reply.page_tasks.problem, None);
    page.shows("main.cut · still").shows("1 redex").reopens_the_same();
}

#[test]
fn a_restored_stepper_is_where_it_was_before_the_stopped_command() {
    let checkpoint = open(TERM).keys("\n:normalise").reply.checkpoint.clone();
    let mut page = open("");
    page.ask(RequestKind::Restore { checkpoint, progress: None, files: Vec::new() }).shows("step 1").shows("stopped");
}
