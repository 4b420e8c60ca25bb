//! The four lemmas that rewrite general intervals into Pnueli modalities: `lem:untilinpnueli`,
//! `lem:releaseinpnueli`, `lem:since.in.pnueli` and `lem:trigger.in.pnueli`.
//!
//! The paper states them for `(k, k + 1)`. For `I = ⟨l, u⟩`, with `gap(b) = b && (!b U[u − l, ∞) b)`
//! and `m` ranging from 0 to `⌊l / (u − l)⌋ + 1`:
//!
//! ```text
//! a U_I b  =  a U⟨l, ∞) b  &&  ⋁ ( Fn[0, u⟩(gap(b)^m, b)   && !Fn[0, l⟩(gap(b)^(m + 1)))
//! a R_I b  =  a R⟨l, ∞) b  ||  ⋁ (!Fn[0, u⟩(gap(!b)^m, !b) &&  Fn[0, l⟩(gap(!b)^m))
//! ```
//!
//! `[0, u⟩` ends as `I` does, and `[0, l⟩` is all that lies before `I`. The past is the same.

use std::iter::repeat_n;

use mitppl_oracle::{Bound, Formula, Interval, Modality, Time};

use crate::error::{Result, at_most};
use crate::testers::{component_count, is_general};

/// The most operators in a rewritten formula. Nested modalities multiply its size.
const MAX_SIZE: usize = 100_000;

/// An equivalent formula in which `U`, `R`, `F`, `G` and their past forms have only unilateral and
/// one-point intervals. Its [`Network`](crate::Network) is a second route to the same language.
pub fn into_pnueli(formula: &Formula) -> Result<Formula> {
    let mut failure = None;
    let formula = formula.map_arguments(|argument| {
        let rewritten =
            if failure.is_none() { into_pnueli(argument) } else { Ok(argument.clone()) };
        rewritten.unwrap_or_else(|error| {
            failure = Some(error);
            argument.clone()
        })
    });
    if let Some(error) = failure {
        return Err(error);
    }
    let (is_until, m, a, b) = match &formula {
        Formula::Until(m, a, b) => (true, *m, &**a, &**b),
        Formula::Eventually(m, b) => (true, *m, &Formula::Const(true), &**b),
        Formula::Release(m, a, b) => (false, *m, &**a, &**b),
        Formula::Always(m, b) => (false, *m, &Formula::Const(false), &**b),
        _ => return Ok(formula),
    };
    let general = is_general(m.interval) && !m.interval.is_point();
    let Some(u) = m.interval.upper().filter(|_| general) else { return Ok(formula) };

    let l = m.interval.lower();
    let on = |lower, upper| -> Result<_> {
        Ok(Modality { interval: Interval::new(lower, upper)?, strict: true, ..m })
    };
    let zero = Bound::closed(Time::ZERO);
    let (tail, outer) = (on(l, None)?, on(zero, Some(u))?);
    let inner = on(zero, Some(Bound { closed: !l.closed, ..l }))?;
    let apart = on(Bound::closed(u.value.minus(l.value)?), None)?;

    let sought = if is_until { b.clone() } else { !b.clone() };
    let gap =
        Formula::And(vec![sought.clone(), Formula::until(apart, !sought.clone(), sought.clone())]);
    let gaps = |count| repeat_n(gap.clone(), count);
    // `⌊l / (u − l)⌋ + 1` is `n − 2`.
    let counts = 0..component_count(m.interval)? - 1;
    at_most(counts.len().pow(2).saturating_mul(size(&gap)), MAX_SIZE, "rewritten operators")?;
    let cases = Formula::Or(Vec::from_iter(counts.map(|count| {
        let reached = Formula::Pnueli(outer, gaps(count).chain([sought.clone()]).collect());
        Formula::And(if is_until {
            vec![reached, !Formula::Pnueli(inner, gaps(count + 1).collect())]
        } else {
            vec![!reached, Formula::Pnueli(inner, gaps(count).collect())]
        })
    })));

    // 0 is not in the interval, so a starred modality only adds `a` at the current event.
    let now = (!m.strict).then(|| a.clone());
    Ok(if is_until {
        Formula::And(
            now.into_iter().chain([Formula::until(tail, a.clone(), b.clone()), cases]).collect(),
        )
    } else {
        Formula::Or(
            now.into_iter().chain([Formula::release(tail, a.clone(), b.clone()), cases]).collect(),
        )
    })
}

fn size(formula: &Formula) -> usize {
    formula.subformulas().take(MAX_SIZE).count()
}
