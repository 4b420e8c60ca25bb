//! The `mitppl` command: a thin layer over the library. `docs/commands.md` is its contract.

mod args;
mod commands;
mod diagnostics;
mod files;
mod mighty;
mod report;
mod watchdog;

use std::ffi::OsString;

use clap::{CommandFactory, FromArgMatches, Parser};

use self::args::{Cli, Command, Common};
use self::commands::Job;
use self::report::{Exit, Report, json_line, print};
use crate::{Error, Outcome, Result, text};

/// Runs the command line, whose first word is the program, and gives the exit code.
pub fn run(line: Vec<OsString>) -> i32 {
    let exit = match parse(&line) {
        Ok(Cli { command, common }) => answer(command, &common).unwrap_or_else(|error| {
            diagnostics::print_error(&error);
            fail(&error, common.json)
        }),
        Err(error) => refuse(&error, &line),
    };
    exit as i32
}

fn parse(line: &[OsString]) -> Result<Cli, clap::Error> {
    let usual = Cli::command();
    if mighty::is_meant(line, &usual) {
        let arguments = mighty::Arguments::try_parse_from(line)?;
        let mut common = Common::default();
        common.fin = arguments.fin;
        return Ok(Cli { command: Command::MightyPpl(arguments), common });
    }
    let matches = usual.try_get_matches_from(line)?;
    let mut cli = Cli::from_arg_matches(&matches)?;
    if let (Command::Compare(search), Some((_, matches))) = (&mut cli.command, matches.subcommand())
    {
        search.inputs.file_first = matches.index_of("files") < matches.index_of("formulas");
    }
    Ok(cli)
}

fn answer(command: Command, common: &Common) -> Result<Exit> {
    let options = common.start();
    let (json, words, for_job) = (common.json, common.words(), options.clone());
    let writes_to_stdout = matches!(command, Command::Translate(_)) && !json;
    let job = move |messages| Job { options: for_job, words, json, messages }.run(&command);
    let report = match watchdog::supervise(&options, job) {
        Ok(report) => report,
        // A verdict must not end up in what a script takes for an automaton.
        Err(error) if error.is_out_of_budget() && writes_to_stdout => {
            diagnostics::print_error(&error);
            return Ok(Exit::Unknown);
        }
        Err(error) => Report::of(&Outcome::or_unknown(Err(error))?, false),
    };
    report.write_files()?;
    let exit = report.exit;
    if json { report.print_json(options.budget().elapsed()) } else { report.print_text() }?;
    Ok(exit)
}

/// Shows the help, the version, or what is wrong with the command line.
fn refuse(refusal: &clap::Error, line: &[OsString]) -> Exit {
    if !refusal.use_stderr() {
        refusal.print().ok();
        return Exit::Yes;
    }
    let message = refusal.to_string();
    let cause = message.trim_start_matches("error: ").split("\n\n").next().unwrap_or_default();
    let error = Error::input(Vec::from_iter(cause.split_whitespace()).join(" "));
    // clap quotes the line as it is.
    if line.iter().any(|word| word.to_string_lossy().contains(text::is_unprintable)) {
        diagnostics::print_error(&error);
    } else {
        refusal.print().ok();
    }
    fail(&error, line.iter().any(|word| word == "--json"))
}

fn fail(error: &Error, json: bool) -> Exit {
    if json {
        print(&json_line(&diagnostics::to_json(error))).ok();
    }
    Exit::Error
}
