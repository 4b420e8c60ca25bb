//! What is too large is refused, with the name of the limit.

use super::*;

#[track_caller]
fn assert_refused(case: &Case, format: Format, limit: &str) {
    let error = case.export(format).map(|export| export.text.len()).unwrap_err();
    assert!(
        error.kind() == ErrorKind::Limit && error.to_string().contains(limit),
        "{case}: {error}"
    );
}

#[test]
fn a_million_clocks_are_refused() {
    for formula in ["G (p -> F[1000000, 1000001] q)", "G (p -> O[1000000, 1000001] q)"] {
        for seed in 0..12 {
            assert_refused(
                &Case::rotating(syntax::formula(formula).unwrap(), seed),
                Format::Tck,
                "limit",
            );
        }
    }
}

#[test]
fn constants_stay_within_the_range_of_each_tool() {
    let case = |bound: i64| {
        Case::new(&format!("F[0, 1] p && F[0, {bound}] q"), Words::Finite, Layout::Flat)
    };
    for (format, largest, tool) in [
        (Format::Tck, 1_073_741_822, "TChecker's limit"),
        (Format::Xml, (1 << 29) - 1, "Uppaal's limit"),
    ] {
        assert_eq!(own_verdict(&case(largest).export(format).unwrap()), Ok(true));
        assert_refused(&case(largest + 1), format, tool);
    }
}

#[test]
fn a_scaled_model_stays_within_the_range_too() {
    let model = "system:s\nevent:p\nclock:1:x\nint:1:0:2000000:1:n\nprocess:P\nlocation:P:l{initial:}\n\
                 edge:P:l:l:p{provided: x >= n : do: n = 2000000}\n";
    let case = Case::new("F[0, 0.001] p", Words::Finite, Layout::Flat).with_model(model);
    assert_refused(&case, Format::Tck, "TChecker's limit");
}

#[test]
fn a_model_that_cannot_be_stated_or_unfolded_is_refused_by_name() {
    let model = "system:s\nevent:p\nclock:2:x\nint:1:0:100000000:0:n\nprocess:P\nlocation:P:l{initial:}\n\
                 edge:P:l:l:p{do: n = n + 1; x[0] = x[1]}\n";
    let case = Case::new("F p", Words::Finite, Layout::Flat).with_model(model);
    assert_refused(
        &case,
        Format::Xml,
        "Uppaal cannot state the assignment of one clock to another",
    );
}

#[test]
fn unfolding_warns_of_a_transition_that_fails() {
    let model = "system:s\nevent:p\nint:1:0:1:0:n\nprocess:P\nlocation:P:l{initial:}\n\
                 edge:P:l:l:p{do: n = n + 1}\n";
    let case = Case::new("F p", Words::Finite, Layout::Flat).with_model(model);
    let warnings = case.export(Format::Json).unwrap().warnings;
    assert!(warnings[0].to_string().contains("out of the range"), "{warnings:?}");
}

#[test]
fn uppaal_needs_a_location_for_each_rotation_of_a_queue_and_no_more() {
    let locations = |formula, layout| {
        let export = Case::new(formula, Words::Infinite, layout).export(Format::Xml).unwrap();
        export.text.matches("<location ").count()
    };
    for formula in ["G (p -> r U[10, 11] q)", "G (p -> O[10, 11] q)", "G (p -> G(10, 11] q)"] {
        assert!(locations(formula, Layout::Network) < 300, "{formula}");
    }
    assert!(locations("G (p -> F[2, 3] q) && G (r -> O[2, 3] q)", Layout::Flat) < 300);
}
