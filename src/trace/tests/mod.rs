mod forms;
mod refusals;
mod witnesses;

use super::{Trace, Unit, parse, write_log};
use crate::budget::Budget;
use crate::query::Ending;
use crate::{Result, syntax};

fn read_in(unit: Option<&str>, spec: &str, file: impl AsRef<[u8]>) -> Result<Trace> {
    let unit = unit.map(|unit| unit.parse::<Unit>().unwrap());
    parse("f", file.as_ref(), &syntax::formula(spec).unwrap(), unit, &Budget::unlimited())
}

fn read(spec: &str, file: impl AsRef<[u8]>) -> Result<Trace> {
    read_in(None, spec, file)
}

/// The trace as a log on one line.
fn shown(trace: &Trace) -> String {
    let word = trace.to_word(&Budget::unlimited()).unwrap();
    let ending = word.repeat().map_or(Ending::Stop, Ending::Periodic);
    write_log(word.events(), ending).trim_end().replace('\n', " ")
}

fn warnings(trace: &Trace) -> String {
    trace.warnings().iter().map(|warning| format!("{warning}\n")).collect()
}
