//! Prints a formula for TEMPORA, whose operators are not strict.

use mitppl_oracle::{Atom, Direction, Formula, Interval, Modality, Time};

/// `None` if the formula has something that we cannot state there.
pub(crate) fn print(formula: &Formula) -> Option<String> {
    let args = formula.arguments().into_iter().map(print).collect::<Option<Vec<_>>>()?;
    let not = |text: &str| format!("(!{text})");
    Some(match formula {
        Formula::Const(value) => (if *value { "True" } else { "False" }).to_owned(),
        Formula::Atom(Atom::Prop(name)) if is_name(name) => name.clone(),
        Formula::Not(_) => not(&args[0]),
        Formula::And(_) => format!("({})", args.join(" && ")),
        Formula::Or(_) => format!("({})", args.join(" || ")),
        Formula::Implies(..) => format!("({} || {})", not(&args[0]), args[1]),
        Formula::Eventually(m, _) => until(*m, "True", &args[0])?,
        Formula::Always(m, _) => not(&until(*m, "True", &not(&args[0]))?),
        Formula::Next(m, _) => until(*m, "False", &args[0])?,
        Formula::Until(m, ..) => until(*m, &args[0], &args[1])?,
        Formula::Release(m, ..) => not(&until(*m, &not(&args[0]), &not(&args[1]))?),
        _ => return None,
    })
}

fn is_name(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_lowercase())
        && name.chars().all(|c| c.is_ascii_alphanumeric())
}

fn until(Modality { direction, interval, strict }: Modality, a: &str, b: &str) -> Option<String> {
    let ends = interval.upper().into_iter().chain([interval.lower()]);
    if ends.into_iter().any(|end| end.value.denominator() != 1) {
        return None;
    }
    let window = match interval {
        _ if interval == Interval::ALL => String::new(),
        _ => interval.to_string().replace("infty", "Inf").replace(' ', ""),
    };
    let (next, binary) = if direction == Direction::Future { ("X", "U") } else { ("Y", "S") };
    let weak = match (a, direction) {
        ("True", Direction::Future) => format!("(F{window} {b})"),
        _ => format!("({a} {binary}{window} {b})"),
    };
    if !strict || (a == "True" && !interval.contains(Time::ZERO)) {
        Some(weak)
    } else if a == "False" {
        Some(format!("({next}{window} {b})"))
    } else {
        window.is_empty().then(|| format!("({next} {weak})"))
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn strict_operators_are_stated_exactly_or_not_at_all() {
        let print = |text| super::print(&crate::syntax::formula(text).unwrap());
        assert_eq!(print("F[1, infty) p").unwrap(), "(F[1,Inf) p)");
        assert_eq!(print("G p").unwrap(), "(!(X (F (!p))))");
        assert_eq!(print("p S*[0, 2] Y(0, 1) q").unwrap(), "(p S[0,2] (Y(0,1) q))");
        for text in ["F[0, 2] p", "p U[1, 2] q", "Fn[0, 2](p, q)", "F[0.5, 1] p", "Grant"] {
            assert_eq!(print(text), None, "{text}");
        }
    }
}
