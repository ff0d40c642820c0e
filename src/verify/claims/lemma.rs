//! The lemma of §4.2, items 1 to 7; its extension in §5.1, items 8 to 10; and the two lemmas on types of §5.2.
//!
//! The letters `T`, `t`, `l`, `B`, `x` and `X` range over the parts of the term. `G` and `K` are
//! λ-terms that mention `x` or `X` where an item substitutes in them. Without garbage the items
//! are those that §4.2 gives for plain CPS.

use super::typing::domain_soundness;
use crate::calculus::Level;
use crate::syntax::build::{app, bound, cut, free, lam};
use crate::syntax::{Expr, Form, Problem, Sort};
use crate::translate::{Translator, reduces};
use crate::verify::cases::Case;
use crate::verify::evidence::{Decision, Evidence, Finding, Flaw};
use crate::verify::parts::{Part, Pieces};
use crate::verify::subject::Subject;

pub type Item = fn(&mut Lemma) -> Finding;

pub const ITEMS: [(&str, Item); 12] = [
    ("item-1", |lemma| lemma.substitution()),
    ("item-2", |lemma| lemma.absent_variable(Sort::Term)),
    ("item-3", |lemma| lemma.containment()),
    ("item-4", |lemma| lemma.garbage()),
    ("item-5", |lemma| lemma.application()),
    ("item-6", |lemma| lemma.mu()),
    ("item-7", |lemma| lemma.append(Form::Cons)),
    ("item-8", |lemma| lemma.type_substitution()),
    ("item-9", |lemma| lemma.absent_variable(Sort::Type)),
    ("item-10", |lemma| lemma.append(Form::TypeCons)),
    ("beta0", |lemma| lemma.beta_0()),
    ("domains", |lemma| lemma.domains()),
];

/// The items that the calculus has the forms for.
pub fn each_item(subject: &Subject) -> Vec<Case> {
    let count = match subject.calculus.level() {
        Level::Simple => 7,
        Level::Second => 10,
        Level::Omega | Level::Higher => ITEMS.len(),
    };
    ITEMS[..count].iter().map(|(name, _)| Case::Other(name)).collect()
}

pub fn lemma(subject: &Subject, problem: &Problem, evidence: &mut Evidence) -> Finding {
    items(&ITEMS, subject, problem, evidence)
}

pub fn items(items: &[(&'static str, Item)], subject: &Subject, problem: &Problem, evidence: &mut Evidence) -> Finding {
    let Some(translator) = subject.translator else { return Ok(()) };
    let pieces = &Pieces::of(subject.calculus, &problem.expr);
    let mut lemma = Lemma { subject, translator, problem, pieces, g: free("#G"), k: free("#K"), item: "", evidence };
    items.iter().try_for_each(|(name, item)| {
        lemma.item = name;
        item(&mut lemma)
    })
}

pub struct Lemma<'a> {
    subject: &'a Subject,
    translator: Translator,
    problem: &'a Problem,
    pieces: &'a Pieces,
    g: Expr,
    k: Expr,
    item: &'static str,
    evidence: &'a mut Evidence,
}

/// `[value/x]expr`, for a free name `x` and a value without loose variables.
fn substitute(value: &Expr, x: &Expr, expr: &Expr) -> Expr {
    expr.rewrite(|part, _| (part == x).then(|| value.clone()))
}

fn contains(whole: &Expr, part: &Expr) -> bool {
    let mut is_found = false;
    whole.visit_all(|candidate| is_found |= candidate == part);
    is_found
}

/// `from →⁺ to`. Between equal terms that would take a cycle, which the items' proofs never use.
fn reduces_strictly(from: &Expr, to: &Expr) -> Decision {
    if from == to { Some(false) } else { reduces(from, to) }
}

fn is_expression(part: &Part) -> bool {
    part.sort != Sort::Type
}

fn of_sort(sort: Sort) -> impl Fn(&Part) -> bool {
    move |part| part.sort == sort
}

impl Lemma<'_> {
    /// `(T : G, K)`
    fn colon(&self, t: &Expr, g: &Expr, k: &Expr) -> Expr {
        (self.subject.definitions.colon)(self.translator, t, g, k)
    }

    /// The same for the plain `G` and `K`.
    fn plain(&self, t: &Expr) -> Expr {
        self.colon(t, &self.g, &self.k)
    }

    /// `t̄`, `A*`
    fn translated(&self, part: &Expr, sort: Sort) -> Expr {
        if sort == Sort::Type {
            return (self.subject.definitions.star)(self.translator.translation, part);
        }
        let body = abstracted(&self.k, &self.plain(part));
        if self.has_garbage() { abstracted(&self.g, &body) } else { body }
    }

    fn has_garbage(&self) -> bool {
        self.translator.translation.has_garbage
    }

    /// A `G` and a `K` in which the variable occurs.
    fn mentioning(&self, x: &Part) -> [Expr; 2] {
        let form = if x.sort == Sort::Type { Form::TypeApp } else { Form::App };
        [&self.g, &self.k].map(|head| Expr::new(form, [head.clone(), x.expr.clone()]))
    }

    /// `→⁺` with garbage, and `=` without.
    fn spends(&self, from: &Expr, to: &Expr) -> Decision {
        if self.has_garbage() { reduces_strictly(from, to) } else { Some(from == to) }
    }

    fn check(&mut self, decision: impl Into<Decision>, parts: &[&Part]) -> Finding {
        self.evidence.check([Case::Other(self.item)], decision, || {
            let item = if self.item == "beta0" { "the lemma on β0".to_owned() } else { self.item.replace('-', " ") };
            let paths: Vec<String> = parts.iter().map(|part| part.path.to_string()).collect();
            Flaw::at(&parts[0].path, format!("{item} fails on the parts at {}", paths.join(", ")))
        })
    }

    /// `[Ū/x](T : G, K)` stands in `relation` to `([U/x]T : [Ū/x]G, [Ū/x]K)`, and `[Ū/x]t̄` to the image of `[U/x]t`.
    fn commutes(&mut self, sort: Sort, relation: fn(&Expr, &Expr) -> Decision) -> Finding {
        let pieces = self.pieces;
        for x in pieces.variables(sort) {
            let [g, k] = self.mentioning(x);
            for value in pieces.few(of_sort(sort)) {
                let translated = self.translated(&value.expr, sort);
                let put = |expr: &Expr| substitute(&translated, &x.expr, expr);
                for t in pieces.few(|part| is_expression(part) && contains(&part.expr, &x.expr)) {
                    let result = substitute(&value.expr, &x.expr, &t.expr);
                    let (left, right) = (put(&self.colon(&t.expr, &g, &k)), self.colon(&result, &put(&g), &put(&k)));
                    self.check(relation(&left, &right), &[t, x, value])?;
                    if t.sort == Sort::Term {
                        let [left, right] = [&t.expr, &result].map(|t| self.translated(t, Sort::Term));
                        self.check(relation(&put(&left), &right), &[t, x, value])?;
                    }
                }
            }
        }
        Ok(())
    }

    /// 1. `[t̄/x](T : G, K) →* ([t/x]T : [t̄/x]G, [t̄/x]K)`
    fn substitution(&mut self) -> Finding {
        self.commutes(Sort::Term, reduces)
    }

    /// 8. `[B*/X](T : G, K) = ([B/X]T : [B*/X]G, [B*/X]K)`
    fn type_substitution(&mut self) -> Finding {
        self.commutes(Sort::Type, |left, right| Some(left == right))
    }

    /// 2 and 9. `[U/x](T : G, K) = (T : [U/x]G, [U/x]K)` if `x ∉ T`, for `U` a λ-term or a type
    fn absent_variable(&mut self, sort: Sort) -> Finding {
        let pieces = self.pieces;
        for (x, value) in pieces.variables(sort).into_iter().zip(pieces.few(of_sort(sort))) {
            let ([g, k], translated) = (self.mentioning(x), self.translated(&value.expr, sort));
            let put = |expr: &Expr| substitute(&translated, &x.expr, expr);
            for t in pieces.all(|part| is_expression(part) && !contains(&part.expr, &x.expr)) {
                let agree = put(&self.colon(&t.expr, &g, &k)) == self.colon(&t.expr, &put(&g), &put(&k));
                self.check(agree, &[t, x, value])?;
            }
        }
        Ok(())
    }

    /// 3. `G` and `K` are subterms of `(T : G, K)`.
    fn containment(&mut self) -> Finding {
        self.pieces.all(is_expression).into_iter().try_for_each(|t| {
            let image = self.plain(&t.expr);
            self.check(contains(&image, &self.k) && contains(&image, &self.g) == self.has_garbage(), &[t])
        })
    }

    /// 4. `(t : s(G), K) →⁺ (t : G, K)`
    fn garbage(&mut self) -> Finding {
        let more = self.translator.successor.of(&self.g);
        self.pieces
            .all(of_sort(Sort::Term))
            .into_iter()
            .try_for_each(|t| self.check(self.spends(&self.colon(&t.expr, &more, &self.k), &self.plain(&t.expr)), &[t]))
    }

    /// 5. `(l : G, K) t̄ →* (t l : G, K)`
    fn application(&mut self) -> Finding {
        let pieces = self.pieces;
        for l in pieces.all(of_sort(Sort::CoTerm)) {
            for t in pieces.few(of_sort(Sort::Term)) {
                let left = app(self.plain(&l.expr), self.translated(&t.expr, Sort::Term));
                self.check(reduces(&left, &self.plain(&cut(t.expr.clone(), l.expr.clone()))), &[l, t])?;
            }
        }
        Ok(())
    }

    /// 6. `λx. (x l : G, K) →⁺ (l : G, K)` if `x ∉ l, G, K`; `→*` without garbage
    fn mu(&mut self) -> Finding {
        let (x, relation) = (free("#x"), if self.has_garbage() { reduces_strictly } else { reduces });
        self.pieces.all(of_sort(Sort::CoTerm)).into_iter().try_for_each(|l| {
            let left = abstracted(&x, &self.plain(&cut(x.clone(), l.expr.clone())));
            self.check(relation(&left, &self.plain(&l.expr)), &[l])
        })
    }

    /// 7 and 10. `(t l : s(G), K′) →⁺ (t (l @ E) : G, K)` and `(l : s(G), K′) →⁺ (l @ E : G, K)`, where `K′` is
    /// `λm. m (l′ : G, K) ū` for `E = u :: l′`, and `λm. (l′ : G, K) (m B*)` for `E = B :: l′`
    fn append(&mut self, form: Form) -> Finding {
        let (pieces, more) = (self.pieces, self.translator.successor.of(&self.g));
        for e in pieces.few(|part| part.expr.form() == form) {
            let (head, rest) = (e.expr.body(), self.plain(&e.expr.children()[1]));
            let k = lam(
                "m",
                match form {
                    Form::Cons => app(app(bound(0), rest), self.translated(head, Sort::Term)),
                    _ => app(rest, Expr::new(Form::TypeApp, [bound(0), self.translated(head, Sort::Type)])),
                },
            );
            for l in pieces.few(of_sort(Sort::CoTerm)) {
                let joined = self.subject.append(&l.expr, &e.expr);
                self.check(self.spends(&self.colon(&l.expr, &more, &k), &self.plain(&joined)), &[l, e])?;
                for t in pieces.few(of_sort(Sort::Term)) {
                    let [before, after] = [&l.expr, &joined].map(|l| cut(t.expr.clone(), l.clone()));
                    self.check(self.spends(&self.colon(&before, &more, &k), &self.plain(&after)), &[l, e, t])?;
                }
            }
        }
        Ok(())
    }

    /// `A →β0 B` implies `A* →β0 B*` and `Ā →β0 B̄`, each in one step.
    fn beta_0(&mut self) -> Finding {
        let (rules, translation) = (self.translator.target().rules(), self.translator.translation);
        let is_step = |from: Expr, to: Expr| !rules.each_step(&from, |reduct| reduct != to);
        for a in self.pieces.all(of_sort(Sort::Type)) {
            for (_, b) in self.subject.steps(&a.expr) {
                let starred = is_step(self.translated(&a.expr, Sort::Type), self.translated(&b, Sort::Type));
                self.check(starred && is_step(translation.bar(&a.expr), translation.bar(&b)), &[a])?;
            }
        }
        Ok(())
    }

    fn domains(&mut self) -> Finding {
        if self.subject.calculus.level() < Level::Omega {
            return Ok(());
        }
        domain_soundness(self.subject, self.translator, self.problem, self.pieces, self.evidence)
    }
}

/// `λx. body`, for a free name `x`.
fn abstracted(x: &Expr, body: &Expr) -> Expr {
    lam("x", body.rewrite(|part, depth| (part == x).then(|| bound(depth))))
}
