//! Exports of a spec with a model.

use std::fs;
use std::path::Path;

use mitppl_oracle::{Atom, Relation, Value};

use super::peers::{assert_utap_accepts, tchecker_verdict};
use super::*;
use crate::difftest::generate::{Dice, Shape, Sketch, property};
use crate::test_support::say_skipped;

/// Both formats can state all of it.
const FEATURES: &str = include_str!("features.xml");

/// What to replace in [`FEATURES`] to get something that only Uppaal can state, and its name.
const UPPAAL_ONLY: [(&str, &str, &str); 5] = [
    ("n == 1</label>", "(n ^ 1) == 0</label>", "an operation on bits"),
    ("y &lt;= 2", "n == 0 imply y &lt;= 2", "depends on a condition"),
    ("queue[3];", "queue[3] = {0, 1, 0};", "start out different"),
    ("r?</label>", r#"r?</label><label kind="guard">y &gt; 3</label>"#, "synchronises weakly"),
    ("n == 1</label>", "is_one()</label>", "a call of a function"),
];

fn variant_of_features((old, new, _): (&str, &str, &str)) -> String {
    let function = "bool is_one() { int k = n; while (k &gt; 1) k -= 2; return k == 1; }\nvoid pop";
    FEATURES.replacen("void pop", function, 1).replacen(old, new, 1)
}

/// A random network, whose synchronisation may be weak or urgent.
fn random_network(dice: &mut Dice) -> Network {
    let network = model::parse("model", &Sketch::new(dice).to_string()).unwrap();
    let mut declarations = network.declarations().clone();
    for sync in &mut declarations.synchronisations {
        sync.urgent = dice.one_in(4);
        for participant in &mut sync.participants {
            participant.weak = !sync.urgent && dice.one_in(3);
            let edges = declarations.processes[participant.process].edges.iter_mut();
            for edge in edges.filter(|edge| edge.event == participant.event) {
                if sync.urgent || participant.weak && dice.coin() {
                    edge.guard.clocks.clear();
                }
            }
        }
    }
    Network::new(declarations)
}

/// Some have their bounds halved, and some ask about an integer.
fn varied(formula: &Formula, halve: bool, comparison: Option<&Atom>) -> Formula {
    let mut formula = formula.map_arguments(|argument| varied(argument, halve, comparison));
    match &mut formula {
        Formula::Atom(atom) if atom.name() == "q" => *atom = comparison.unwrap_or(atom).clone(),
        Formula::Eventually(modality, _) | Formula::Always(modality, _) if halve => {
            let half = |mut bound: mitppl_oracle::Bound| {
                bound.value = bound.value.over(2.into()).unwrap();
                bound
            };
            let (lower, upper) = (modality.interval.lower(), modality.interval.upper());
            modality.interval = mitppl_oracle::Interval::new(half(lower), upper.map(half)).unwrap();
        }
        _ => {}
    }
    formula
}

fn random_cases(default: usize) -> impl Iterator<Item = Case> {
    (0..cases(default)).map(|seed| {
        let dice = &mut Dice::seeded(seed as u64);
        let model = match dice.below(8) {
            0 => model::parse("model", FEATURES).unwrap(),
            1 => model::parse("model", &variant_of_features(dice.pick(&UPPAAL_ONLY))).unwrap(),
            _ => random_network(dice),
        };
        let relation = dice.pick(&[Relation::Equal, Relation::Less, Relation::GreaterOrEqual]);
        let value = Value::Number(dice.pick(&["1", "0.5", "-0.5", "1e20"]).parse().unwrap());
        let comparison = dice.one_in(4).then(|| Atom::Compare("n".into(), relation, value));
        let shape = Shape { weight: 5, ..Shape::DECISION };
        let formula = varied(&property(dice, shape), dice.one_in(4), comparison.as_ref());
        Case { model: Some(model), ..Case::rotating(formula, seed) }
    })
}

#[test]
fn exports_read_back_with_the_same_verdict() {
    let mut tally = Tally::default();
    for case in random_cases(60) {
        tally.compare(&case, Format::Tck, own_verdict);
        tally.compare(&case, Format::Xml, own_verdict);
    }
    tally.finish();
}

#[test]
fn tchecker_gives_the_same_verdict() {
    if is_installed("tck-reach") {
        let mut tally = Tally::default();
        random_cases(60).for_each(|case| tally.compare(&case, Format::Tck, tchecker_verdict));
        tally.finish();
    }
}

#[test]
fn utap_accepts_exports() {
    if is_installed("utap-check") {
        random_cases(12).for_each(|case| assert_utap_accepts(&case.export(Format::Xml).unwrap()));
    }
}

/// Whether the export keeps the model's processes; if not, why.
fn unfolded_because(model: &str, format: Format) -> Option<String> {
    let case = Case::new("F p", Words::Finite, Layout::Flat).with_model(model);
    case.export(format).unwrap().warnings.first().map(|warning| warning.message.clone())
}

#[test]
fn a_model_is_unfolded_only_for_what_the_format_lacks() {
    assert_eq!(unfolded_because(FEATURES, Format::Tck), None);
    for variant in UPPAAL_ONLY {
        let model = variant_of_features(variant);
        assert!(unfolded_because(&model, Format::Tck).unwrap().contains(variant.2));
        assert_eq!(unfolded_because(&model, Format::Xml), None);
    }
    let process =
        |name| format!("process:{name}\nlocation:{name}:l{{initial:}}\nedge:{name}:l:l:p{{}}\n");
    let base = format!("system:s\nevent:p\nclock:2:x\n{}", ["A", "B", "C"].map(process).concat());
    for (line, reason) in [
        ("sync:A@p:B@p:C@p", "neither a pair nor a broadcast"),
        ("location:A:m{initial:}", "exactly one initial location"),
        ("location:A:m{invariant: x[0] >= 1}", "from below"),
        ("edge:A:l:l:p{do: x[0] = x[1]}", "one clock to another"),
    ] {
        let model = format!("{base}{line}\n");
        assert!(unfolded_because(&model, Format::Xml).unwrap().contains(reason));
        assert_eq!(unfolded_because(&model, Format::Tck), None);
    }
}

#[test]
fn the_constants_of_spec_and_model_share_a_unit() {
    let model = "system:s\nevent:p\nclock:1:x\nprocess:P\nlocation:P:l{initial:}\n\
                 edge:P:l:l:p{provided: x >= 5 : do: x = 0}\n";
    for (formula, verdict) in [
        ("F[0, 10] (p && F[0, 20] p) && G[10, 20] !p", true),
        ("Fn[0, 10](p, p) && F[0, 20] p", true),
        ("Fn[0, 10)(p, p) && F[0, 20] p", false),
        ("F[0, 4.99] p", false),
        ("F[0, 5.01) p", true),
        ("F[0, 5000000000] p", true),
    ] {
        let case = Case::new(formula, Words::Finite, Layout::Flat).with_model(model);
        assert_eq!(own_verdict(&case.export(Format::Tck).unwrap()), Ok(verdict), "{case}");
    }
}

#[test]
fn channels_join_only_what_the_vectors_join() {
    let process = |name| {
        format!(
            "process:{name}\nlocation:{name}:l{{initial:}}\nlocation:{name}:m{{}}\nedge:{name}:l:m:e{{}}\n"
        )
    };
    let processes = ["A", "B", "C", "D"].map(process).concat();
    let model = format!("system:s\nevent:e\n{processes}sync:A@e:B@e\nsync:C@e:D@e\nsync:C@e:B@e\n");
    for (formula, verdict) in
        [("X (A.m && D.m)", false), ("X (C.m && B.m)", true), ("F (A.m && D.m)", true)]
    {
        let case = Case::new(formula, Words::Finite, Layout::Flat).with_model(&model);
        let export = case.export(Format::Xml).unwrap();
        assert_eq!((own_verdict(&export), export.warnings), (Ok(verdict), vec![]), "{case}");
    }
}

/// Asks of each model that has no error whether its first process can reach its last location.
#[test]
fn sample_models_keep_their_verdicts() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/samples");
    if !folder.is_dir() {
        return say_skipped("there are no sample models");
    }
    let (has_tchecker, has_utap) = (is_installed("tck-reach"), is_installed("utap-check"));
    let files = ["uppaal", "tchecker"].map(|kind| fs::read_dir(folder.join(kind)).unwrap());
    let mut tally = Tally::default();
    for path in files.into_iter().flatten().map(|entry| entry.unwrap().path()) {
        let Ok(network) = model::parse("model", &crate::text::read(&path).unwrap()) else {
            continue;
        };
        let Some(process) = network.declarations().processes.first() else { continue };
        let Some(location) = process.locations.last() else { continue };
        let formula = format!("F \"{}.{}\"", process.name, location.name);
        let case =
            Case { model: Some(network), ..Case::new(&formula, Words::Finite, Layout::Flat) };
        if case.verdict().is_err() {
            continue;
        }
        for format in [Format::Tck, Format::Xml] {
            tally.compare(&case, format, own_verdict);
        }
        if has_tchecker {
            tally.compare(&case, Format::Tck, tchecker_verdict);
        }
        if has_utap {
            assert_utap_accepts(&case.export(Format::Xml).unwrap());
        }
    }
    println!("{tally:?}");
    assert!(tally.accepting > 5 * tally.skipped, "{tally:?}");
}
