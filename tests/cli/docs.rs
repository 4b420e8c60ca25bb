//! Runs the commands and reads the formulas of the README and of each page in `docs/`.
//!
//! - In a `console` block, each `$ mitppl …`, `$ cat FILE` and `$ echo $?` is run, without a shell,
//!   beside copies of `examples/` and `benchmarks/`. The lines below it are its stderr and then its
//!   stdout, where `...` stands for any text, or alone for any lines. If there are none, it only
//!   has to end without an error.
//! - A block with `title="FILE"` is saved under that name for the commands that follow.
//! - A `mitl` block is a spec, or a spec on each line.
//! - In a table, the code in a column headed Formula or Example is a spec. In a schema, `_I` stands
//!   for an interval and `…` for an argument.

use std::fs;
use std::path::Path;

use mitppl::Spec;

use crate::support::{Sandbox, repo};

struct Page {
    sandbox: Sandbox,
    last_code: i32,
    commands: usize,
    faults: Vec<String>,
}

impl Page {
    fn check(text: &str) -> Self {
        let mut page = Self { sandbox: Sandbox::new(), last_code: 0, commands: 0, faults: vec![] };
        for folder in ["examples", "benchmarks"] {
            copy(&repo(folder), &page.sandbox.path(folder));
        }
        for (at, part) in format!("\n{text}").split("\n```").enumerate() {
            match part.split_once('\n') {
                Some((info, body)) if at % 2 == 1 => page.block(info, body),
                _ => part.split("\n\n").for_each(|paragraph| page.table(paragraph.trim())),
            }
        }
        page
    }

    fn block(&mut self, info: &str, body: &str) {
        if let Some((_, title)) = info.split_once("title=") {
            self.sandbox.write(title.trim_matches('"'), format!("{body}\n"));
        }
        match info.split(' ').next() {
            Some("mitl") if Spec::parse(body).is_err() => {
                let is_formula = |line: &&str| !line.is_empty() && !line.starts_with(['#', '/']);
                body.lines().filter(is_formula).for_each(|line| self.formula(line));
            }
            Some("console") => {
                for step in format!("\n{}", body.replace("\\\n", "")).split("\n$ ").skip(1) {
                    let (line, shown) = step.split_once('\n').unwrap_or((step, ""));
                    self.command(line, shown.trim_end());
                }
            }
            _ => {}
        }
    }

    fn command(&mut self, line: &str, shown: &str) {
        self.commands += 1;
        let words = shlex::split(line).unwrap_or_default();
        let printed = match Vec::from_iter(words.iter().map(String::as_str)).as_slice() {
            ["echo", "$?"] => self.last_code.to_string(),
            ["cat", file] => self.sandbox.read(file),
            ["mitppl", args @ ..] | ["cargo", "run", "--release", "--", args @ ..] => {
                // With more threads, which witness comes first is a matter of luck.
                let searches = matches!(args, ["sat" | "check" | "compare", ..]);
                let one_job = (searches && !line.contains("--jobs")).then_some(&"--jobs=1");
                let output = self.sandbox.run(args.iter().chain(one_job));
                self.last_code = output.code;
                output.stderr + &output.stdout
            }
            _ => return self.faults.push(format!("cannot run `{line}`")),
        };
        let lines = |text| Vec::from_iter(str::lines(text).map(str::trim_end));
        let is_right = match shown {
            "" => self.last_code != 2,
            _ => lines_match(&lines(shown), &lines(printed.trim_end())),
        };
        if !is_right {
            self.faults.push(format!("$ {line}\n{printed}--- but the page shows:\n{shown}"));
        }
    }

    fn table(&mut self, paragraph: &str) {
        let cells = |row: &str| {
            let row = row.replace("\\|", "\0");
            Vec::from_iter(row.split('|').map(|cell| cell.trim().replace('\0', "|")))
        };
        let mut rows = paragraph.lines().filter(|line| line.starts_with('|')).map(cells);
        let Some(header) = rows.next() else { return };
        for row in rows {
            for (_, cell) in
                header.iter().zip(row).filter(|(h, _)| *h == "Formula" || *h == "Example")
            {
                cell.split('`').skip(1).step_by(2).for_each(|code| self.formula(code));
            }
        }
    }

    fn formula(&mut self, text: &str) {
        let instance = text.replace("_I", "[0, 1]").replace('…', "p");
        self.faults.extend(Spec::parse(&instance).err().map(|error| format!("`{text}`: {error}")));
    }
}

fn lines_match(shown: &[&str], printed: &[&str]) -> bool {
    match (shown, printed) {
        ([], _) => printed.is_empty(),
        ([gap, shown @ ..], _) if gap.trim() == "..." => {
            (0..=printed.len()).any(|skipped| lines_match(shown, &printed[skipped..]))
        }
        ([line, shown @ ..], [other, printed @ ..]) => {
            line_matches(line, other) && lines_match(shown, printed)
        }
        (_, []) => false,
    }
}

fn line_matches(shown: &str, printed: &str) -> bool {
    let Some((start, shown)) = shown.split_once("...") else { return shown == printed };
    printed.strip_prefix(start).is_some_and(|rest| {
        (0..=rest.len()).filter_map(|at| rest.get(at..)).any(|rest| line_matches(shown, rest))
    })
}

fn copy(from: &Path, to: &Path) {
    if from.is_file() {
        fs::copy(from, to).unwrap();
    } else if !from.ends_with("target") {
        fs::create_dir(to).unwrap();
        for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
            copy(&entry.path(), &to.join(entry.file_name()));
        }
    }
}

#[test]
fn every_page_shows_what_the_command_does() {
    let docs = fs::read_dir(repo("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = docs.filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    let (mut commands, mut faults) = (0, Vec::new());
    for path in pages.chain([repo("README.md")]) {
        let page = Page::check(&fs::read_to_string(&path).unwrap());
        commands += page.commands;
        faults.extend(page.faults.iter().map(|fault| format!("{}: {fault}", path.display())));
    }
    assert!(commands > 0 && faults.is_empty(), "{}", faults.join("\n\n"));
}

#[test]
fn a_wrong_page_is_caught() {
    let page = "```console\n$ mitppl sat -f false\nsat\n$ mitppl sat\n$ mitppl sat -f p\ns...\n...\n```\n\n\
                ```mitl\np &&\n```\n\n| Formula |\n|---|\n| `p \\|\\| q` |\n| `F[` |\n";
    assert_eq!(Page::check(page).faults.len(), 4);
}
