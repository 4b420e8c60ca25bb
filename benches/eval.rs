//! Measures `eval` from a file to its verdict: `cargo bench --bench eval`.
//!
//! Each run is a process of its own, so that its peak memory is its own. CPU time and memory come
//! from `/proc`; elsewhere they are left blank.

use std::error::Error;
use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use mitppl::{Options, Spec, Trace};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const RUNS: usize = 3;

/// With an event every 10 ms, a narrow window holds 50 events and a wide one up to all of them.
const INTERVALS: [(&str, &str, &str); 2] = [("narrow", "0.01", "0.5"), ("wide", "100", "1000000")];

#[derive(Clone, Copy, Debug)]
enum Form {
    Csv,
    CsvWithDates,
    Log,
    JsonLines,
}

/// Future, past and Pnueli operators, and a signal.
fn spec(lower: &str, upper: &str) -> String {
    format!(
        "response: G* (req -> F[{lower}, {upper}] ack);
         cause: G* (ack -> (speed < 200 S[{lower}, {upper}] req));
         order: G* (req -> Fn[0, {upper}](ack, req, ack));"
    )
}

fn write_trace(path: &Path, form: Form, events: i64) -> Result<()> {
    let mut file = BufWriter::new(File::create(path)?);
    let mut random = fastrand::Rng::with_seed(1);
    if matches!(form, Form::Csv | Form::CsvWithDates) {
        writeln!(file, "time,req,ack,speed,unused")?;
    }
    for event in 0..events {
        let millis = 10 * event + random.i64(0..10);
        let time = format!("{}.{:03}", millis / 1000, millis % 1000);
        let (req, ack, unused) = (random.u8(..8) == 0, random.u8(..8) == 0, random.u16(..));
        let speed = format!("{}.{}", random.u8(..150), random.u8(..10));
        let cells = format!("{},{},{speed},{unused}", u8::from(req), u8::from(ack));
        match form {
            Form::Csv => writeln!(file, "{time},{cells}")?,
            Form::CsvWithDates => {
                writeln!(file, "{},{cells}", jiff::Timestamp::from_millisecond(millis)?)?;
            }
            Form::Log => {
                let (req, ack) = (if req { " req" } else { "" }, if ack { " ack" } else { "" });
                writeln!(file, "@{time}{req}{ack} speed={speed} unused={unused}")?;
            }
            Form::JsonLines => writeln!(
                file,
                r#"{{"time":{time},"req":{req},"ack":{ack},"speed":{speed},"unused":{unused}}}"#
            )?,
        }
    }
    Ok(file.flush()?)
}

/// The number after `key` in a file of this process under `/proc`.
fn own_figure(file: &str, key: &str) -> Option<f64> {
    let text = fs::read_to_string(Path::new("/proc/self").join(file)).ok()?;
    text.split_once(key)?.1.split_whitespace().next()?.parse().ok()
}

/// Prints the seconds that one evaluation takes, and then its cells of the table.
fn measure(spec: &str, path: &str) -> Result<()> {
    let started = Instant::now();
    let (spec, options) = (Spec::parse(spec)?, Options::new());
    let outcome = mitppl::eval(&spec, &Trace::read(path, &spec, &options)?, &options)?;
    let seconds = started.elapsed().as_secs_f64();
    let cpu = own_figure("schedstat", "").map(|nanoseconds| format!("{:.3}", nanoseconds / 1e9));
    let memory = own_figure("status", "VmHWM:").map(|kib| format!("{:.0}", kib / 1024.0));
    let (cpu, memory) = (cpu.unwrap_or_default(), memory.unwrap_or_default());
    println!("{seconds} {:?} | {seconds:.3} | {cpu} | {memory}", outcome.verdict());
    Ok(())
}

/// The seconds and the cells of the fastest run.
fn fastest(spec: &str, path: &Path) -> Result<(f64, String)> {
    let mut best = (f64::INFINITY, String::new());
    for _ in 0..RUNS {
        let output =
            Command::new(std::env::current_exe()?).args(["one", spec]).arg(path).output()?;
        let text = String::from_utf8(output.stdout)?;
        let failure = String::from_utf8(output.stderr)?;
        let (seconds, cells) = text.trim_end_matches('\n').split_once(' ').ok_or(failure)?;
        if seconds.parse::<f64>()? < best.0 {
            best = (seconds.parse()?, cells.to_owned());
        }
    }
    Ok(best)
}

fn main() -> Result<()> {
    if let [_, mode, spec, path] = &std::env::args().collect::<Vec<_>>()[..]
        && mode == "one"
    {
        return measure(spec, path);
    }
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("trace");
    println!(
        "| Form | Events | Intervals | Verdict | Seconds | CPU seconds | Peak MiB | Million events/s |"
    );
    println!("|---|--:|---|---|--:|--:|--:|--:|");
    let sizes = [5, 6, 7].map(|power| (Form::Csv, power));
    let forms = [Form::CsvWithDates, Form::Log, Form::JsonLines].map(|form| (form, 7));
    for (form, power) in sizes.into_iter().chain(forms) {
        let events = 10_i64.pow(power);
        write_trace(&path, form, events)?;
        let intervals = if matches!(form, Form::Csv) { &INTERVALS[..] } else { &INTERVALS[1..] };
        for (width, lower, upper) in intervals {
            let (seconds, cells) = fastest(&spec(lower, upper), &path)?;
            let rate = events as f64 / seconds / 1e6;
            println!("| {form:?} | 10^{power} | {width} | {cells} | {rate:.1} |");
        }
    }
    Ok(())
}
