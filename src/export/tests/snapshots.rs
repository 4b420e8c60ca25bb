//! One small export in each format, in `snapshots/exports`.

use super::*;

const SWITCH: &str = "system:switch\nevent:p\nclock:1:x\nprocess:Switch\n\
                      location:Switch:off{initial:}\n\
                      location:Switch:on{invariant: x <= 1 : labels: q}\n\
                      edge:Switch:off:on:p{do: x = 0}\n\
                      edge:Switch:on:off:p{}\n";

#[test]
fn exports_are_as_reviewed() {
    let case =
        |formula, words, layout| Case { reference: true, ..Case::new(formula, words, layout) };
    let response = |words, layout| case("G (p -> F[0, 2] q)", words, layout);
    let deadline = case("F[0, 0.5] q", Words::Finite, Layout::Flat);
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path("../../../snapshots/exports");
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    for (name, case, format) in [
        ("network_tck", response(Words::Infinite, Layout::Network), Format::Tck),
        ("flat_dot", response(Words::Finite, Layout::Flat), Format::Dot),
        ("flat_json", deadline.clone(), Format::Json),
        ("flat_xml", deadline.clone(), Format::Xml),
        ("model_tck", deadline.with_model(SWITCH), Format::Tck),
    ] {
        settings.set_description(case.to_string());
        let text = case.export(format).unwrap().text;
        settings.bind(|| insta::assert_snapshot!(name, text));
    }
}
