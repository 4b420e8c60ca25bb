//! Until the optimised build exists, the reference answers in its place.

pub(crate) use self::search::{Optimisation, Tuning};

pub(super) mod search {
    use crate::{Result, Words, budget::Budget, model::System, query::Answer};
    use mitppl_oracle::Formula;

    #[derive(Clone, Copy, Debug)]
    pub(crate) struct Tuning;

    #[derive(Clone, Copy, Debug)]
    pub(crate) enum Optimisation {}

    impl Tuning {
        pub(crate) fn all() -> Self {
            Self
        }
        pub(crate) fn without(self, _: Optimisation) -> Self {
            self
        }
    }

    impl Optimisation {
        pub(crate) const ALL: [Self; 0] = [];
        pub(crate) fn name(self) -> &'static str {
            match self {}
        }
    }

    pub(crate) fn solve(
        formula: &Formula,
        words: Words,
        system: Option<&System>,
        _: &Tuning,
        _: usize,
        budget: &Budget,
    ) -> Result<Answer> {
        let _ = (formula, words, system, budget);
        Err(crate::Error::input("the search is not available yet"))
    }
}

pub(super) mod product {
    use crate::{Result, Words, automaton::Translation, budget::Budget};
    use mitppl_oracle::{Formula, Word};

    pub(crate) fn accepts(
        formula: &Formula,
        word: &Word,
        _: &super::Tuning,
        budget: &Budget,
    ) -> Result<bool> {
        crate::baseline::accepts(formula, word, budget)
    }

    pub(crate) fn translate(
        formula: &Formula,
        words: Words,
        budget: &Budget,
    ) -> Result<Translation> {
        crate::baseline::translate(formula, words, false, budget)
    }
}
