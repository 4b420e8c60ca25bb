//! The switches of the optimised build.
//!
//! A wrong "no word" has no witness to give it away. So each optimisation can be switched off, and
//! is fuzzed against the reference both alone and with the others. The module that implements one
//! says why it is sound.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Optimisation {
    /// Rewrite the formula first. See `simplify`.
    Simplify,
    /// Use no queue for a modality that is asked at one position. See `product::layout`.
    OnePosition,
    /// Skip letters that only add obligations. See `product::menu`.
    BestLetters,
    /// Stop monitors that nothing can ask any more. See `product::locations`.
    Retire,
    /// Tell lower from upper bounds in extrapolation. See `zones::abstraction`.
    LuBounds,
    /// Skip zones that others cover. See `search::cover` and `search::descent`.
    Subsumption,
    /// Let a node with fewer obligations cover one with more. See `search::passed`.
    FewerObligations,
    /// Search each side of a disjunction on its own. See `search::plan`.
    Split,
    /// Look at a few conjuncts before all. See `search::relax`.
    Relax,
    /// Look at the processes that a case mentions before all. See `search::localise`.
    Localise,
    /// Try to close a loop before the zones repeat. See `search::descent`.
    EarlyLoops,
    /// Exclude Zeno runs only once one has turned up. See `search::graph`.
    LateZenoCheck,
}

impl Optimisation {
    pub(crate) const ALL: [Self; 12] = [
        Self::Simplify,
        Self::OnePosition,
        Self::BestLetters,
        Self::Retire,
        Self::LuBounds,
        Self::Subsumption,
        Self::FewerObligations,
        Self::Split,
        Self::Relax,
        Self::Localise,
        Self::EarlyLoops,
        Self::LateZenoCheck,
    ];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Simplify => "simplify",
            Self::OnePosition => "one-position",
            Self::BestLetters => "best-letters",
            Self::Retire => "retire",
            Self::LuBounds => "lu-bounds",
            Self::Subsumption => "subsumption",
            Self::FewerObligations => "fewer-obligations",
            Self::Split => "split",
            Self::Relax => "relax",
            Self::Localise => "localise",
            Self::EarlyLoops => "early-loops",
            Self::LateZenoCheck => "late-zeno-check",
        }
    }
}

/// The optimisations that are on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Tuning(u16);

impl Tuning {
    pub(crate) fn none() -> Self {
        Self(0)
    }

    pub(crate) fn all() -> Self {
        Optimisation::ALL.into_iter().fold(Self::none(), Self::with)
    }

    pub(crate) fn with(self, optimisation: Optimisation) -> Self {
        Self(self.0 | 1 << optimisation as u16)
    }

    pub(crate) fn without(self, optimisation: Optimisation) -> Self {
        Self(self.0 & !(1 << optimisation as u16))
    }

    pub(crate) fn has(self, optimisation: Optimisation) -> bool {
        self.with(optimisation) == self
    }
}
