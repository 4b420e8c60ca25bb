//! Whatever a user calls something, it stays a name.

use mitppl_oracle::{Interval, Modality};

use super::peers::{assert_utap_accepts, run, tchecker_verdict};
use super::*;
use crate::text::is_unprintable;

const AWKWARD: [&str; 20] = [
    "select",
    "E",
    "int",
    "clock",
    "a<b",
    "a&b",
    "a b",
    "a_b",
    "&lt;",
    "\"quoted'",
    "$HOME `x`",
    "back\\",
    "line\nbreak",
    "\u{1b}[31m\u{9b}\0",
    "]]>-->*/",
    "#:{@}",
    "größe",
    "速度",
    "\u{ffff}\u{202e}",
    "",
];

/// Each name holds at the first event or does not, in turn. So it is unsatisfiable if neighbours
/// are taken for the same.
fn awkward(layout: Layout) -> Case {
    let now = AWKWARD.iter().enumerate().map(|(index, &name)| {
        if index % 2 == 0 { Formula::prop(name) } else { !Formula::prop(name) }
    });
    let later = AWKWARD[4..14].chunks(5).map(|names| {
        let all = Formula::And(names.iter().map(|&name| Formula::prop(name)).collect());
        Formula::eventually(Modality::future(Interval::closed(0.into(), 2.into()).unwrap()), all)
    });
    Case {
        formula: Formula::And(now.chain(later).collect()),
        ..Case::new("true", Words::Finite, layout)
    }
}

fn awkward_exports(format: Format) -> impl Iterator<Item = Export> {
    let cases = LAYOUTS
        .into_iter()
        .flat_map(|layout| [false, true].map(|reference| Case { reference, ..awkward(layout) }));
    cases.map(move |case| {
        let export = case.export(format).unwrap();
        assert_eq!(export.text.chars().find(|&c| c != '\n' && is_unprintable(c)), None);
        export
    })
}

#[test]
fn tchecker_reads_awkward_names() {
    let has_tchecker = is_installed("tck-reach");
    for export in awkward_exports(Format::Tck) {
        assert_eq!(own_verdict(&export), Ok(true));
        assert!(!has_tchecker || tchecker_verdict(&export).unwrap());
    }
}

#[test]
fn uppaal_reads_awkward_names() {
    let has_utap = is_installed("utap-check");
    for export in awkward_exports(Format::Xml) {
        assert_eq!(own_verdict(&export), Ok(true));
        if has_utap {
            assert_utap_accepts(&export);
        }
    }
}

#[test]
fn json_gives_awkward_names_back() {
    for export in awkward_exports(Format::Json) {
        let json: serde_json::Value = serde_json::from_str(&export.text).unwrap();
        let variables = json["variables"].as_array().unwrap();
        assert!(AWKWARD.iter().all(|&name| variables.iter().any(|v| v["name"] == name)));
    }
}

#[track_caller]
fn assert_shows_names(svg: &str) {
    let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
    let document = roxmltree::Document::parse_with_options(svg, options).unwrap();
    let texts = document.descendants().filter(|node| node.has_tag_name("text"));
    let shown: String = texts.filter_map(|node| node.text()).collect();
    for name in ["a<b", "a&b", "&lt;", "quoted'", "$HOME", "back\\", "]]>-->*/", "速度"] {
        assert!(shown.contains(name), "{name} is not in {shown}");
    }
}

#[test]
fn pictures_show_awkward_names() {
    awkward_exports(Format::Svg).for_each(|export| assert_shows_names(&export.text));
    if is_installed("dot") {
        for export in awkward_exports(Format::Dot) {
            assert_shows_names(&run("dot -Tsvg FILE", &export).unwrap());
        }
    }
}

#[test]
fn a_model_may_use_keywords_and_the_names_of_the_encoding() {
    let (has_tchecker, has_utap) = (is_installed("tck-reach"), is_installed("utap-check"));
    let ours = "Round accept accepting acc busy lag step turn_1 p_go sets_met update wait";
    let theirs = include_str!("../uppaal/keywords.txt").split_whitespace();
    let reserved =
        ["clock", "do", "else", "if", "int", "location", "process", "sync", "system", "while"];
    let names: Vec<_> = ours.split(' ').chain(theirs).filter(|n| !reserved.contains(n)).collect();
    let mut model = "system:s\nevent:go\nprocess:Round\nlocation:Round:l{initial:}\n".to_owned();
    for name in names {
        model += &format!(
            "int:1:0:1:0:{name}\nlocation:Round:{name}{{labels: acc}}\n\
             edge:Round:l:{name}:go{{do: if {name} == 0 then {name} = 1 end}}\n\
             edge:Round:{name}:{name}:go{{provided: {name} == 1}}\n"
        );
    }
    for (formula, verdict) in [("F Round.accept", true), ("F (Round.accept && F !go)", false)] {
        for words in WORDS {
            let case = Case::new(formula, words, Layout::Flat).with_model(&model);
            let [tck, xml] = [Format::Tck, Format::Xml].map(|format| case.export(format).unwrap());
            assert_eq!(
                [own_verdict(&tck), own_verdict(&xml)],
                [Ok(verdict), Ok(verdict)],
                "{case}"
            );
            assert!(!has_tchecker || tchecker_verdict(&tck) == Ok(verdict), "{case}");
            if has_utap {
                assert_utap_accepts(&xml);
            }
        }
    }
}
