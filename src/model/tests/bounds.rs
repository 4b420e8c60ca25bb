use mitppl_oracle::Relation;

use super::*;
use crate::model::bounds::ClockBounds;
use crate::model::{ClockConstraint, ClockUpdate};

/// The lower bounds of the clocks before an edge with this update, which leads to `x >= 7`.
fn lower_bounds(update: &str) -> Vec<Option<i64>> {
    let network = tchecker(&format!(
        "location:P:l{{initial:}}\nlocation:P:m\nedge:P:l:m:a{{do: {update}}}\n\
         edge:P:m:m:a{{provided: x >= 7 : do: n = 1}}"
    ))
    .unwrap();
    network.clock_bounds(&start(&network)).iter().map(|bounds| bounds.lower).collect()
}

#[test]
fn only_a_certain_reset_ends_a_bound() {
    assert_eq!(lower_bounds("x = 0"), [None, None]);
    assert_eq!(lower_bounds("if n == 0 then x = 0 else x = 1 end"), [None, None]);
    assert_eq!(lower_bounds("if n == 0 then x = 0 end"), [Some(7), None]);
    assert_eq!(lower_bounds("while n == 1 do x = 0; n = 0 end"), [Some(7), None]);
}

#[test]
fn a_copy_hands_the_bound_on() {
    assert_eq!(lower_bounds("x = y"), [None, Some(7)]);
    assert_eq!(lower_bounds("y = 0; x = y"), [None, None]);
    assert_eq!(lower_bounds("x = y; y = 0"), [None, Some(7)]);
    assert_eq!(lower_bounds("while n == 1 do x = y; n = 0 end"), [Some(7), Some(7)]);
}

#[test]
fn a_reset_in_a_function_may_not_happen() {
    let upper = |body: &str| {
        let declarations = format!("clock x; int n; void f(clock &c) {{ {body} }}");
        let template = template("T", "", "", &["_ | _ | _ | f(x), n = 1"])
            .replace("<name>B</name>", "<label kind='invariant'>x &lt;= 4</label>");
        let network = uppaal(&declarations, &template, "system T;").unwrap();
        network.clock_bounds(&start(&network))[0].upper
    };
    assert_eq!(upper("c = 0;"), None);
    assert_eq!(upper("if (n == 0) return; c = 0;"), Some(4));
}

#[test]
fn a_variable_bound_is_the_largest_value_it_is_given() {
    let network = one_transition("clock x; int d = 3;", "_ | x > 2 * d | _ | d = 6").unwrap();
    assert_eq!(
        network.clock_bounds(&start(&network)),
        [ClockBounds { lower: Some(12), upper: None }]
    );
    assert_eq!(network.max_clock_constant(), 12);
}

#[test]
fn the_gcd_covers_guards_and_assignments() {
    for (attributes, gcd) in [
        ("do: x = 0", 0),
        ("provided: x > 10 && y < 25", 5),
        ("provided: x > 10 : do: y = 4", 2),
        ("provided: x > 10 * n : do: n = 1", 10),
        ("provided: x > 10 + n : do: n = 1", 1),
    ] {
        assert_eq!(one_edge(attributes).unwrap().clock_gcd(), gcd, "{attributes}");
    }
}

/// Along random paths, follows each clock's value through copies, and checks every comparison
/// against the bounds of all the configurations that the value has passed through.
#[test]
fn bounds_cover_every_later_comparison() {
    const UNBOUNDED: ClockBounds = ClockBounds { lower: Some(i64::MAX), upper: Some(i64::MAX) };
    let (mut rng, mut checked) = (fastrand::Rng::with_seed(2), 0);
    for seed in 0..1500 {
        let text = random_text(seed);
        let network = parse("m", &text).unwrap_or_else(|error| panic!("{error}\n{text}"));
        let mut least = vec![UNBOUNDED; network.clock_count()];
        let mut next = rng.choice(network.initial().unwrap());
        for _ in 0..40 {
            let Some(config) = next else { break };
            for (least, here) in least.iter_mut().zip(network.clock_bounds(&config)) {
                *least = ClockBounds {
                    lower: least.lower.min(here.lower),
                    upper: least.upper.min(here.upper),
                };
            }
            let steps = network.steps(&config).unwrap();
            let guards = steps.iter().flat_map(|step| step.guard.clone());
            for ClockConstraint { clock, relation, constant } in
                guards.chain(network.invariant(&config).unwrap())
            {
                let is_upper = matches!(relation, Relation::Less | Relation::LessOrEqual);
                let is_lower = matches!(relation, Relation::Greater | Relation::GreaterOrEqual);
                assert!(is_upper || least[clock].lower >= Some(constant), "{text}");
                assert!(is_lower || least[clock].upper >= Some(constant), "{text}");
                assert!(constant == 0 || constant % network.clock_gcd() == 0, "{text}");
                assert!(constant <= network.max_clock_constant(), "{text}");
                checked += 1;
            }
            let Some(step) = rng.choice(steps) else { break };
            for update in step.updates {
                match update {
                    ClockUpdate::Set(clock, _) => least[clock] = UNBOUNDED,
                    ClockUpdate::Copy { to, from } => least[to] = least[from],
                }
            }
            next = Some(step.target.unwrap());
        }
    }
    assert!(checked > 50_000, "{checked}");
}
