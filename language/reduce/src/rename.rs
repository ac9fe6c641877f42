//! Keeps different things with the same name apart.
//!
//! Each name in a term knows what it means, so substitution itself cannot go wrong. But its text
//! could mislead. Substituting the declared function `f` for `g` in `f => g(f)` must not read
//! `f => f(f)`, where the parameter has *captured* the function's name. So the parameter is renamed:
//! `f_1 => f(f_1)`. Likewise, of two functions that show by the same name, the later is renamed.
//! No other name is touched.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::term::{Meaning, Name, Shape, Term};

/// The new names of things that last from step to step, so that each keeps the one that it has got.
#[derive(Default)]
pub(crate) struct Renamings(FxHashMap<Meaning, Arc<str>>);

/// One thing that names in a term stand for.
struct Referent<'a> {
    name: &'a Name,
    /// Nothing in the term declares it.
    is_free: bool,
    must_be_renamed: bool,
}

/// Finds what each name stands for. A referent is known by its index.
#[derive(Default)]
struct Survey<'a> {
    referents: Vec<Referent<'a>>,
    /// By spelling, the referents whose scopes are open, from the outermost.
    in_scope: FxHashMap<&'a str, Vec<usize>>,
    /// By spelling.
    free: FxHashMap<&'a str, Vec<usize>>,
    /// The referent of each name, in the order of the text.
    occurrences: Vec<usize>,
}

impl Renamings {
    pub(crate) fn apply(&mut self, term: &mut Term) {
        let mut survey = Survey::default();
        survey.visit(term);
        survey.find_free_namesakes(self);
        let chosen = self.choose(&survey.referents);
        if !chosen.is_empty() {
            let occurrences = survey.occurrences;
            respell(term, &mut occurrences.iter().map(|referent| chosen.get(referent)));
        }
    }

    /// The spelling of each referent that gets a new one.
    fn choose(&mut self, referents: &[Referent<'_>]) -> FxHashMap<usize, Arc<str>> {
        let mut chosen = FxHashMap::default();
        let mut taken: FxHashSet<Arc<str>> = FxHashSet::default();
        let mut wanting = Vec::new();
        for (index, referent) in referents.iter().enumerate() {
            taken.insert(referent.name.spelling.clone());
            if let Some(earlier) = self.0.get(&referent.name.meaning) {
                taken.insert(earlier.clone());
                chosen.insert(index, earlier.clone());
            } else if referent.must_be_renamed {
                wanting.push(index);
            }
        }
        if wanting.is_empty() {
            return chosen;
        }

        // A lasting name may come back in a later step, so it is never given to anything else.
        taken.extend(self.0.values().cloned());
        let mut last_number: FxHashMap<&str, u32> = FxHashMap::default();
        for index in wanting {
            let Referent { name, is_free, .. } = &referents[index];
            let number = last_number.entry(&name.spelling).or_default();
            let new = loop {
                *number += 1;
                let candidate: Arc<str> = format!("{}_{number}", name.spelling).into();
                if taken.insert(candidate.clone()) {
                    break candidate;
                }
            };
            if *is_free || matches!(name.meaning, Meaning::Declared { frame: Some(_), .. }) {
                self.0.insert(name.meaning, new.clone());
            }
            chosen.insert(index, new);
        }
        chosen
    }
}

/// `spellings` has an item for each name in the term, which is `None` if it stays as it is.
fn respell<'a>(term: &mut Term, spellings: &mut impl Iterator<Item = Option<&'a Arc<str>>>) {
    if let Shape::Name(name) = &mut term.shape {
        if let Some(new) = spellings.next().expect("the survey has seen each name") {
            name.spelling = new.clone();
        }
        return;
    }
    for child in Arc::make_mut(&mut term.children) {
        syntax::recurse(|| respell(child, spellings));
    }
}

impl<'a> Survey<'a> {
    fn visit(&mut self, term: &'a Term) {
        if let Shape::Name(name) = &term.shape {
            let referent = self.resolve(name);
            self.occurrences.push(referent);
        } else if !term.children.is_empty() {
            syntax::recurse(|| self.visit_children(term));
        }
    }

    fn visit_children(&mut self, term: &'a Term) {
        let declared = names_declared_by(term);
        for name in &declared {
            let referent = self.add_referent(name, false);
            self.in_scope.entry(&name.spelling).or_default().push(referent);
        }
        for child in term.children.iter() {
            self.visit(child);
        }
        for name in &declared {
            self.in_scope.get_mut(&*name.spelling).expect("it was added above").pop();
        }
    }

    /// Looks outward for a name's referent. Any namesake on the way would capture it.
    fn resolve(&mut self, name: &'a Name) -> usize {
        for &index in self.in_scope.get(&*name.spelling).into_iter().flatten().rev() {
            if self.referents[index].name.meaning == name.meaning {
                return index;
            }
            self.referents[index].must_be_renamed = true;
        }
        let mut namesakes = self.free.get(&*name.spelling).into_iter().flatten();
        if let Some(&known) = namesakes.find(|&&it| self.referents[it].name.meaning == name.meaning)
        {
            return known;
        }
        let referent = self.add_referent(name, true);
        self.free.entry(&name.spelling).or_default().push(referent);
        referent
    }

    fn add_referent(&mut self, name: &'a Name, is_free: bool) -> usize {
        self.referents.push(Referent { name, is_free, must_be_renamed: false });
        self.referents.len() - 1
    }

    /// Of the free names that are still spelled alike, only the oldest stays as it is.
    fn find_free_namesakes(&mut self, renamings: &Renamings) {
        for namesakes in self.free.values_mut() {
            namesakes.retain(|&it| !renamings.0.contains_key(&self.referents[it].name.meaning));
            namesakes.sort_by_key(|&it| self.referents[it].name.meaning);
            for &later in namesakes.iter().skip(1) {
                self.referents[later].must_be_renamed = true;
            }
        }
    }
}

/// The names whose scope is this term.
fn names_declared_by(term: &Term) -> Vec<&Name> {
    let places: Vec<&Term> = match term.shape {
        Shape::Lambda => term.children[..term.children.len() - 1].iter().collect(),
        Shape::Program | Shape::Part(_) | Shape::Block | Shape::BlockExpression => {
            let is_declaration = |child: &&Term| matches!(child.shape, Shape::Declaration(_));
            term.children.iter().filter(is_declaration).map(|it| &it.children[0]).collect()
        }
        Shape::Literal(_)
        | Shape::Opaque(_)
        | Shape::Name(_)
        | Shape::Unary(_)
        | Shape::Binary { .. }
        | Shape::Conditional
        | Shape::Application
        | Shape::Declaration(_)
        | Shape::Return
        | Shape::If
        | Shape::ExpressionStatement
        | Shape::MoreStatements => Vec::new(),
    };
    let names = places.into_iter().map(|place| {
        let Shape::Name(name) = &place.shape else { unreachable!("only a name is declared") };
        name
    });
    names.collect()
}
