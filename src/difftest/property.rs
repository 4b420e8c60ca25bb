//! A property: a way to make cases, and a check that each must pass.

use std::fmt::{self, Display};
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::generate::Dice;
use super::shrink::minimise;
use super::tally::Tally;
use crate::{Error, ErrorKind, Result};

/// Displays as what a person needs to repeat it.
pub(crate) trait Case: Clone + Display {
    /// The boldest first.
    fn smaller(&self) -> Vec<Self>;
}

/// A file, or the entropy of a check that makes its own case.
#[derive(Clone)]
pub(crate) struct Bytes(pub(crate) Vec<u8>);

impl Case for Bytes {
    fn smaller(&self) -> Vec<Self> {
        let Self(bytes) = self;
        // The finest cuts are left for when the file is small.
        let sizes = std::iter::successors(Some(bytes.len() / 2), |size| Some(size / 2));
        let sizes = sizes.take_while(|&size| size > bytes.len() / 512);
        let cuts =
            sizes.flat_map(|size| (0..bytes.len()).step_by(size).map(move |at| (at, at + size)));
        cuts.map(|(from, to)| Self([&bytes[..from], &bytes[to.min(bytes.len())..]].concat()))
            .collect()
    }
}

impl Display for Bytes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "b\"{}\"", self.0.escape_ascii())
    }
}

/// Why a case did not pass.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Miss {
    /// Nothing was compared.
    Skipped,
    Failed(String),
}

pub(crate) type Checked<T = ()> = Result<T, Miss>;

/// Cases are well formed, so only their size can excuse an error.
impl From<Error> for Miss {
    fn from(error: Error) -> Self {
        match error.kind() {
            ErrorKind::Timeout | ErrorKind::Memory | ErrorKind::Limit => Self::Skipped,
            _ => Self::Failed(error.to_string()),
        }
    }
}

impl From<mitppl_reference::Error> for Miss {
    fn from(error: mitppl_reference::Error) -> Self {
        Error::from(error).into()
    }
}

impl From<mitppl_oracle::Error> for Miss {
    fn from(error: mitppl_oracle::Error) -> Self {
        Error::from(error).into()
    }
}

/// Fails unless `who` found what `judge` did.
pub(crate) fn agree<T: PartialEq + fmt::Debug>(
    (who, found): (impl Display, T),
    (judge, expected): (impl Display, T),
) -> Checked {
    if found == expected {
        return Ok(());
    }
    Err(Miss::Failed(format!("{who} gives {found:?}, but {judge} gives {expected:?}")))
}

pub(crate) struct Property<C> {
    pub(crate) name: &'static str,
    pub(crate) generate: fn(&mut Dice) -> Result<C>,
    pub(crate) check: fn(&C, &mut Tally) -> Checked,
}

impl<C: Case> Property<C> {
    /// Checks a case and counts it. Gives the reason if it fails or panics.
    pub(crate) fn fault(&self, case: &C, tally: &mut Tally) -> Option<String> {
        tally.count(self.name, "cases");
        match catch_unwind(AssertUnwindSafe(|| (self.check)(case, tally))) {
            Ok(Ok(())) => None,
            Ok(Err(Miss::Skipped)) => {
                tally.count(self.name, "skipped");
                None
            }
            Ok(Err(Miss::Failed(reason))) => Some(reason),
            Err(_) => Some("it panics".to_owned()),
        }
    }
}

/// A property with any type of case.
pub(crate) trait Trial {
    fn name(&self) -> &'static str;

    /// Makes a case and checks it. A failure is shrunk and described.
    fn run(&self, dice: &mut Dice, tally: &mut Tally) -> Result<(), String>;
}

impl<C: Case> Trial for Property<C> {
    fn name(&self) -> &'static str {
        self.name
    }

    fn run(&self, dice: &mut Dice, tally: &mut Tally) -> Result<(), String> {
        let case = (self.generate)(dice).map_err(|error| format!("no case was made: {error}"))?;
        let Some(mut reason) = self.fault(&case, tally) else { return Ok(()) };
        let case = minimise(case, C::smaller, |case| {
            self.fault(case, &mut Tally::default()).map(|found| reason = found).is_some()
        });
        Err(format!("the property `{}` fails: {reason}\n{case}", self.name))
    }
}

#[cfg(test)]
mod seeded {
    use std::{cell::RefCell, env};

    use quickcheck::{Arbitrary, Gen, QuickCheck, TestResult};

    use super::*;

    thread_local! {
        /// quickcheck takes plain functions, so this is how they learn which property is running.
        static RUNNING: RefCell<(Option<&'static dyn Trial>, Tally)> = RefCell::default();
    }

    /// What a case is made from. The case shrinks by its own rules, not as bytes.
    #[derive(Clone)]
    struct Entropy(Vec<u8>);

    impl Arbitrary for Entropy {
        fn arbitrary(generator: &mut Gen) -> Self {
            // quickcheck's own numbers favour 0 and the largest value.
            let all: Vec<u8> = (0..=u8::MAX).collect();
            Self((0..16).flat_map(|_| generator.choose(&all)).copied().collect())
        }
    }

    impl fmt::Debug for Entropy {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            self.0.iter().try_for_each(|byte| write!(f, "{byte:02x}"))
        }
    }

    fn passes(Entropy(bytes): Entropy) -> TestResult {
        let outcome = RUNNING.with_borrow_mut(|(property, tally)| {
            property.expect("a property is running").run(&mut Dice::new(&bytes), tally)
        });
        outcome.map_or_else(
            |report| {
                eprintln!("{report}");
                TestResult::failed()
            },
            |()| TestResult::passed(),
        )
    }

    fn setting(name: &str, default: u64) -> u64 {
        env::var(name).map_or(default, |value| value.parse().expect("a number"))
    }

    impl<C: Case> Property<C> {
        /// Runs `cases` cases, or `MITPPL_CASES`, from the seed `MITPPL_SEED`. Fails if one does, or
        /// if more than a quarter are skipped.
        pub(crate) fn test(&'static self, cases: u64) -> Tally {
            let cases = setting("MITPPL_CASES", cases);
            RUNNING.set((Some(self), Tally::default()));
            QuickCheck::new()
                .rng(Gen::from_size_and_seed(1, setting("MITPPL_SEED", 0)))
                .tests(cases)
                .max_tests(cases)
                .quickcheck(passes as fn(Entropy) -> TestResult);
            let (_, tally) = RUNNING.take();
            println!("{tally}");
            assert!(4 * tally.get(self.name, "skipped") <= cases, "too many cases were skipped");
            tally
        }
    }
}
