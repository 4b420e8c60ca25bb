//! Awkward names, and files that are nearly right.

use std::collections::BTreeMap;

use mitppl_oracle::{Atom, Event, Formula, Relation, Time, Value, Word};

use super::Dice;
use crate::Result;

const NAMES: [&str; 24] = [
    "Grant",
    "P1.cs",
    "Train(0).Cross",
    "flag[2]",
    "F",
    "Fn",
    "Fp",
    "GFreq",
    "Go",
    "U",
    "true",
    "inf",
    "a b",
    "a\"b",
    "a\\",
    "<&>",
    "# c",
    "a;b:c",
    "x=1",
    "1",
    "é→",
    "\n",
    "\u{1b}[0m",
    "@5",
];

const RELATIONS: [Relation; 6] = [
    Relation::Less,
    Relation::LessOrEqual,
    Relation::Equal,
    Relation::NotEqual,
    Relation::GreaterOrEqual,
    Relation::Greater,
];

/// Bytes that often mean something to a reader.
const TOKENS: [&str; 32] = [
    "(", ")", "[", "]", "{", "}", "<", ">", "\"", "'", "\\", ",", ";", ":", "@", "#", "&", "=",
    "-", "*", "/", "%", "!", "?", ".", "\n", "\r", "\t", "\0", "é", "\u{feff}", "/*",
];

const NUMBERS: [&str; 12] = [
    "0",
    "-1",
    "0.5",
    "1/3",
    "1/0",
    "1e400",
    "32768",
    "2147483647",
    "-2147483648",
    "4294967296",
    "9223372036854775807",
    "170141183460469231731687303715884105727",
];

/// The most bytes that repeating a word may make of it. Repeats of repeats would reach gigabytes, and
/// the fuzzer would blame the reader.
const MAX_REPEATED: usize = 32 << 20;

/// `formula` and `word` with some propositions renamed, and some turned into comparisons.
pub(crate) fn disguise(dice: &mut Dice, formula: &Formula, word: &Word) -> Result<(Formula, Word)> {
    let texts = ["idle", "a \"b\""].map(|text| Value::Text(text.to_owned()));
    let numbers = [Time::ZERO, 80.into(), Time::new(-5, 2)?, Time::new(1, 3)?].map(Value::Number);
    let mut events: Vec<_> = word.events().iter().map(|e| Event::new(e.time, [""; 0])).collect();
    let (mut new, first) = (BTreeMap::new(), dice.below(NAMES.len()));
    for (index, old) in formula.atoms().into_iter().enumerate() {
        let name = NAMES[(first + index) % NAMES.len()].to_owned();
        let pairs = events.iter_mut().zip(word.events());
        let atom = if dice.coin() {
            for (event, _) in pairs.filter(|(_, before)| old.holds_at(before)) {
                event.props.insert(name.clone());
            }
            Atom::Prop(name)
        } else {
            let values: &[Value] = if dice.one_in(3) { &texts } else { &numbers };
            for (event, _) in pairs {
                event.values.extend((!dice.one_in(8)).then(|| (name.clone(), dice.pick(values))));
            }
            Atom::Compare(name, dice.pick(&RELATIONS), dice.pick(values))
        };
        new.insert(old, atom);
    }
    Ok((renamed(formula, &new), Word::new(events, word.repeat())?))
}

fn renamed(formula: &Formula, new: &BTreeMap<&Atom, Atom>) -> Formula {
    match formula {
        Formula::Atom(atom) => Formula::Atom(new[atom].clone()),
        _ => formula.map_arguments(|argument| renamed(argument, new)),
    }
}

/// `text` with up to three changes, or now and then the fuzzer's own bytes.
pub(crate) fn damage(dice: &mut Dice, text: &str) -> Vec<u8> {
    if dice.one_in(8) {
        return dice.remainder().to_vec();
    }
    let mut bytes = text.as_bytes().to_vec();
    for _ in 0..dice.pick(&[1, 1, 2, 3, 0]) {
        let (here, there) = (token(dice, &bytes), token(dice, &bytes));
        let digit = (here.start..bytes.len()).find(|&at| bytes[at].is_ascii_digit());
        let (place, new) = match (dice.below(12), digit) {
            (0..=2, Some(at)) => (at..at + 1, dice.pick(&NUMBERS).into()),
            (..=5, _) => (here, bytes[there].to_vec()),
            (6, _) => (here, vec![]),
            (7, _) => (here.start..here.start, dice.pick(&TOKENS).into()),
            (8, _) => {
                let times = dice.pick(&[2, 300, 5000]).min(MAX_REPEATED / here.len().max(1));
                (here.clone(), bytes[here].repeat(times))
            }
            (9, _) => (here.start..bytes.len().min(here.start + dice.below(80)), vec![]),
            (10, _) => {
                (here.start..here.start, bytes[there.start..].iter().take(40).copied().collect())
            }
            _ => (here, dice.bytes(2)),
        };
        bytes.splice(place, new);
    }
    bytes
}

/// A whole word of `bytes`, or one other byte.
fn token(dice: &mut Dice, bytes: &[u8]) -> std::ops::Range<usize> {
    let at = dice.below(bytes.len() + 1);
    let in_word = |byte: &&u8| byte.is_ascii_alphanumeric();
    match bytes[at..].iter().take_while(in_word).count() {
        0 => at..bytes.len().min(at + 1),
        length => at - bytes[..at].iter().rev().take_while(in_word).count()..at + length,
    }
}

#[test]
fn damage_makes_long_words_but_within_a_bound() {
    let word = "a".repeat(10_000);
    let longest = (0..40).map(|seed| damage(&mut Dice::seeded(seed), &word).len()).max().unwrap();
    assert!((MAX_REPEATED / 2..MAX_REPEATED + word.len()).contains(&longest), "{longest}");
}
