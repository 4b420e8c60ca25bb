//! The strict pointwise semantics. Each operator is its definition.
//!
//! With `j` ranging over the positions after `i` (before `i`, for a past operator):
//!
//! - `a U_I b` holds at `i` if, for some `j` with `|τj − τi| ∈ I`, `b` holds at `j` and `a` holds at
//!   every position between `i` and `j`;
//! - `Fn_I(a1, …, ak)` holds at `i` if, for some `j1, …, jk`, each further from `i` than the one
//!   before and each with `|τjm − τi| ∈ I`, `am` holds at `jm`.
//!
//! How these quantifiers range over the infinitely many positions of a lasso is the business of
//! [`crate::track`].

use crate::track::{Span, Track};
use crate::{Error, Formula, Modality, Time, Word};

/// Whether `word` satisfies `formula`: whether it holds at the first event.
pub fn holds(formula: &Formula, word: &Word) -> Result<bool, Error> {
    Ok(evaluate(formula, word)?.at(0))
}

/// The truth of `formula` at each of [`Word::events`].
pub fn truth(formula: &Formula, word: &Word) -> Result<Vec<bool>, Error> {
    let track = evaluate(formula, word)?;
    Ok((0..word.events().len()).map(|i| track.at(i)).collect())
}

fn evaluate(formula: &Formula, word: &Word) -> Result<Track, Error> {
    let arguments = formula.arguments().into_iter().map(|argument| evaluate(argument, word));
    let args = arguments.collect::<Result<Vec<_>, _>>()?;
    let negated = || args.iter().map(Track::negated).collect::<Vec<_>>();
    let constant = |value| Track::of_events(word, |_| value);
    Ok(match formula {
        Formula::Const(value) => constant(*value),
        Formula::Atom(atom) => Track::of_events(word, |event| atom.holds_at(event)),
        Formula::Not(_) => args[0].negated(),
        Formula::And(_) => Track::pointwise(word, &args, |i| args.iter().all(|a| a.at(i))),
        Formula::Or(_) => Track::pointwise(word, &args, |i| args.iter().any(|a| a.at(i))),
        Formula::Implies(..) => Track::pointwise(word, &args, |i| !args[0].at(i) || args[1].at(i)),
        Formula::Iff(..) => Track::pointwise(word, &args, |i| args[0].at(i) == args[1].at(i)),
        Formula::Eventually(m, _) => until(word, *m, &constant(true), &args[0])?,
        Formula::Always(m, _) => until(word, *m, &constant(true), &args[0].negated())?.negated(),
        Formula::Next(m, _) => until(word, *m, &constant(false), &args[0])?,
        Formula::Until(m, ..) => until(word, *m, &args[0], &args[1])?,
        Formula::Release(m, ..) => {
            until(word, *m, &args[0].negated(), &args[1].negated())?.negated()
        }
        Formula::Pnueli(m, _) => pnueli(word, *m, &args)?,
        Formula::DualPnueli(m, _) => pnueli(word, *m, &negated())?.negated(),
    })
}

fn until(word: &Word, modality: Modality, a: &Track, b: &Track) -> Result<Track, Error> {
    Track::temporal(word, modality, &[a, b], |i, window| {
        let strict = b
            .candidates(window)
            .any(|j| b.at(j) && a.candidates(Span::between(i, j)).all(|k| a.at(k)));
        if modality.strict {
            strict
        } else {
            (modality.interval.contains(Time::ZERO) && b.at(i)) || (a.at(i) && strict)
        }
    })
}

fn pnueli(word: &Word, modality: Modality, args: &[Track]) -> Result<Track, Error> {
    Track::temporal(word, modality, &args.iter().collect::<Vec<_>>(), |i, window| {
        let starts_now = !modality.strict
            && modality.interval.contains(Time::ZERO)
            && args
                .split_first()
                .is_some_and(|(first, rest)| first.at(i) && in_order(rest, window));
        starts_now || in_order(args, window)
    })
}

/// Whether the arguments hold one after the other within the span. It is enough to try the nearest
/// position for each, since that leaves the most room for the others.
fn in_order(args: &[Track], span: Span) -> bool {
    let rest = args.iter().try_fold(span, |span, a| {
        let j = a.candidates(span).find(|&j| a.at(j))?;
        Some(span.beyond(j))
    });
    rest.is_some()
}
