//! Looks at a few conjuncts before all.
//!
//! If some of the conjuncts, or consequences of them, have no word, then neither has the whole. If
//! they have one, the oracle says which other conjuncts it breaks: with none, it is a word of the
//! whole; otherwise the one most closely related joins them. When no broken conjunct is related, the
//! search starts afresh from one that has not been tried.
//!
//! A conjunct such as `G F p` keeps causing obligations, though a conflict mostly shows after one.
//! So it is first weakened to its demand on one position.

use std::collections::BTreeSet;

use mitppl_oracle::{Atom, Direction, Event, Formula, Interval, Modality, Word};

use super::plan::{direct, signed, unsigned};
use super::race::{Race, TURN};
use super::{Progress, Setting, Strategy};
use crate::Result;
use crate::query::{Effort, Ending, Run};

pub(super) struct Relax<'a> {
    setting: &'a Setting<'a>,
    conjuncts: Vec<Conjunct>,
    /// In the order in which they joined.
    chosen: Vec<usize>,
    weakens: bool,
    race: Race<'a>,
    spent: Effort,
    /// The work of the current race, and of all before it.
    work: (usize, usize),
}

struct Conjunct {
    formula: Formula,
    weakened: Option<Formula>,
    /// `None` stands for the model, through which all of its atoms are related.
    topics: BTreeSet<Option<String>>,
    is_tried: bool,
}

/// For `G φ`, where `φ` promises some event: `φ` at the first position that `G` looks at.
fn weakened(conjunct: &Formula) -> Option<Formula> {
    let (modality, argument) = match unsigned(conjunct) {
        (Formula::Always(modality, argument), true) => (modality, signed(argument, true)),
        (Formula::Eventually(modality, argument), false) => (modality, signed(argument, false)),
        _ => return None,
    };
    let promises = matches!(
        unsigned(&argument),
        (Formula::Eventually(..) | Formula::Until(..) | Formula::Pnueli(..), true)
            | (Formula::Always(..) | Formula::Release(..) | Formula::DualPnueli(..), false)
    );
    let is_everywhere =
        modality.direction == Direction::Future && modality.interval == Interval::ALL;
    (promises && is_everywhere).then(|| match modality.strict {
        true => !Formula::next(Modality::future(Interval::ALL), !argument),
        false => argument,
    })
}

/// A search gives each atom a truth of its own, so the oracle must see a comparison as a name.
fn name_of(atom: &Atom) -> String {
    format!("{atom:?}")
}

fn with_names(formula: &Formula) -> Formula {
    match formula {
        Formula::Atom(atom) => Formula::prop(name_of(atom)),
        _ => formula.map_arguments(with_names),
    }
}

fn word_of(run: &Run) -> Option<Word> {
    let repeat = match run.ending {
        Ending::Stop => None,
        Ending::Periodic(repeat) => Some(repeat),
        Ending::Drifting { .. } => return None,
    };
    let events =
        run.events.iter().map(|event| Event::new(event.time, event.atoms.iter().map(name_of)));
    Word::new(events.collect(), repeat).ok()
}

impl<'a> Relax<'a> {
    pub(super) fn new(conjuncts: Vec<Formula>, setting: &'a Setting) -> Self {
        let is_free = |atom: &Atom| setting.model.alphabet.binary_search(atom).is_err();
        let topic = |atom: &Atom| is_free(atom).then(|| atom.name().to_owned());
        let conjuncts = conjuncts.into_iter().map(|formula| Conjunct {
            weakened: weakened(&formula),
            topics: formula.atoms().into_iter().map(topic).collect(),
            formula,
            is_tried: false,
        });
        Self {
            setting,
            conjuncts: conjuncts.collect(),
            chosen: Vec::new(),
            weakens: true,
            race: Race::new(direct(0, Formula::Const(true), setting)),
            spent: Effort::default(),
            work: (0, 0),
        }
    }

    /// Chooses what to try after this word of the chosen conjuncts.
    fn refine(&mut self, run: Run) -> Result<Progress> {
        let Some(word) = word_of(&run) else { return Ok(Progress::GaveUp) };
        let mut broken = Vec::new();
        for (index, conjunct) in self.conjuncts.iter().enumerate() {
            self.setting.budget.check()?;
            if !mitppl_oracle::holds(&with_names(&conjunct.formula), &word)? {
                broken.push(index);
            }
        }
        if broken.is_empty() {
            return Ok(Progress::Found(run));
        }

        let (inside, outside): (Vec<_>, Vec<_>) =
            broken.iter().partition(|b| self.chosen.contains(b));
        let topics = |index: usize| &self.conjuncts[index].topics;
        let related = self.chosen.iter().rev().find_map(|&member| {
            outside.iter().find(|&&other| !topics(member).is_disjoint(topics(other)))
        });
        if let Some(&next) = related {
            self.chosen.push(next);
        } else if self.weakens && !inside.is_empty() {
            self.weakens = false;
        } else if let Some(&seed) = outside.iter().find(|&&other| !self.conjuncts[other].is_tried) {
            (self.chosen, self.weakens) = (vec![seed], true);
        } else {
            return Ok(Progress::GaveUp);
        }
        Ok(self.start())
    }

    fn start(&mut self) -> Progress {
        let (mut formulas, mut is_whole) = (Vec::new(), self.chosen.len() == self.conjuncts.len());
        for &index in &self.chosen {
            let conjunct = &mut self.conjuncts[index];
            conjunct.is_tried = true;
            let weakened = conjunct.weakened.as_ref().filter(|_| self.weakens);
            is_whole &= weakened.is_none();
            formulas.push(weakened.unwrap_or(&conjunct.formula).clone());
        }
        if is_whole {
            return Progress::GaveUp;
        }
        self.spent = self.effort();
        self.work = (0, self.work() + TURN);
        self.race = Race::new(direct(0, Formula::And(formulas), self.setting));
        Progress::Running
    }
}

impl Strategy for Relax<'_> {
    fn advance(&mut self) -> Result<Progress> {
        let progress = self.race.advance()?;
        self.work.0 = self.work.0.max(self.race.work());
        match progress {
            Progress::Found(run) => self.refine(run),
            other => Ok(other),
        }
    }

    fn work(&self) -> usize {
        self.work.0.saturating_add(self.work.1)
    }

    fn effort(&self) -> Effort {
        self.spent.and(self.race.effort())
    }
}
