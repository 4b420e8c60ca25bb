//! Random TChecker files.
//!
//! TChecker's own algorithms take every file in which no loop assigns to a clock. No run meets an
//! error: the integers stay within 0 to 2, and arrays have three elements. Processes are `P0`,
//! `P1`, …, location `l1` of `P0` has the label `at0_1`, and the events are `a`, `b` and `c`. Some
//! locations also have the label `p`, and some edges the proposition `q`.

use arbitrary::{Result, Unstructured};

const EVENTS: [&str; 3] = ["a", "b", "c"];
const RELATIONS: [&str; 5] = ["<=", ">=", "<", ">", "=="];

/// The text of a network. When the data runs out the choices are the simplest.
pub(crate) fn network(data: &mut Unstructured) -> Result<String> {
    let has_arrays = data.ratio(1, 3)?;
    let clocks = data.int_in_range(1..=2)?;
    Generator { data, has_arrays, clocks }.system()
}

struct Generator<'a, 'b> {
    data: &'a mut Unstructured<'b>,
    has_arrays: bool,
    clocks: usize,
}

impl Generator<'_, '_> {
    fn system(&mut self) -> Result<String> {
        let mut lines = vec!["system:random".to_owned()];
        lines.extend(EVENTS.map(|event| format!("event:{event}")));
        lines.extend((0..self.clocks).map(|clock| format!("clock:1:x{clock}")));
        lines.push(format!("int:1:0:2:{}:n", self.up_to(2)?));
        if self.has_arrays {
            lines.extend(["clock:3:z".to_owned(), format!("int:3:0:2:{}:v", self.up_to(2)?)]);
        }
        let processes = 1 + self.up_to(2)?;
        let mut weak = Vec::new();
        let syncs = if processes > 1 { self.up_to(2)? } else { 0 };
        let syncs =
            (0..syncs).map(|_| self.sync(processes, &mut weak)).collect::<Result<Vec<_>>>()?;
        for process in 0..processes {
            self.process(process, &weak, &mut lines)?;
        }
        lines.extend(distinct(syncs));
        Ok(lines.join("\n") + "\n")
    }

    /// Notes in `weak` the processes and events that are weakly synchronised.
    fn sync(&mut self, processes: usize, weak: &mut Vec<(usize, usize)>) -> Result<String> {
        let (first, count) = (self.up_to(processes - 1)?, 2 + self.up_to(processes - 2)?);
        let mut line = "sync".to_owned();
        for process in (first..first + count).map(|process| process % processes) {
            let (event, is_weak) = (self.up_to(2)?, self.one_in(4)?);
            weak.extend(is_weak.then_some((process, event)));
            line += &format!(":P{process}@{}{}", EVENTS[event], if is_weak { "?" } else { "" });
        }
        Ok(line)
    }

    fn process(
        &mut self,
        id: usize,
        weak: &[(usize, usize)],
        lines: &mut Vec<String>,
    ) -> Result<()> {
        lines.push(format!("process:P{id}"));
        let last = 1 + self.up_to(3)?;
        for location in 0..=last {
            lines.push(format!("location:P{id}:l{location}{{{}}}", self.location(id, location)?));
        }
        for index in 0..=last + self.up_to(3)? {
            // The first edges make a ring, so that every location has a way in and a way out.
            let (source, target) = match index <= last {
                true => (index, (index + 1) % (last + 1)),
                false => (self.up_to(last)?, self.up_to(last)?),
            };
            let event = self.up_to(2)?;
            let attributes = self.edge(!weak.contains(&(id, event)))?;
            lines.push(format!("edge:P{id}:l{source}:l{target}:{}{{{attributes}}}", EVENTS[event]));
        }
        Ok(())
    }

    fn location(&mut self, process: usize, index: usize) -> Result<String> {
        let shared = if self.one_in(3)? { ",p" } else { "" };
        let mut attributes = vec![format!("labels: at{process}_{index}{shared}")];
        if index == 0 || self.one_in(10)? {
            attributes.push("initial:".to_owned());
        }
        if self.one_in(6)? {
            attributes.push(self.pick(&["urgent:", "committed:"])?.to_owned());
        }
        if self.one_in(3)? {
            let invariant = match self.one_in(5)? {
                true => self.constraint()?,
                false => {
                    format!("{} {} {}", self.clock()?, self.pick(&["<=", "<"])?, 1 + self.up_to(3)?)
                }
            };
            attributes.push(format!("invariant: {invariant}"));
        }
        Ok(attributes.join(" : "))
    }

    fn edge(&mut self, may_have_guard: bool) -> Result<String> {
        let mut attributes = Vec::new();
        let constraints = if may_have_guard { self.up_to(2)? } else { 0 };
        if constraints > 0 {
            attributes.push(format!(
                "provided: {}",
                self.several(constraints, " && ", Self::constraint)?
            ));
        }
        let statements = self.up_to(2)?;
        if statements > 0 {
            attributes.push(format!("do: {}", self.several(statements, "; ", Self::statement)?));
        }
        if self.one_in(4)? {
            attributes.push("props: q".to_owned());
        }
        Ok(attributes.join(" : "))
    }

    fn constraint(&mut self) -> Result<String> {
        if self.one_in(4)? {
            return self.condition();
        }
        let bound = if self.one_in(5)? {
            format!("{} + 1", self.integer()?)
        } else {
            self.up_to(4)?.to_string()
        };
        Ok(format!("{} {} {bound}", self.clock()?, self.pick(&RELATIONS)?))
    }

    fn condition(&mut self) -> Result<String> {
        Ok(format!(
            "{} {} {}",
            self.integer()?,
            self.pick(&["==", "!=", "<=", ">="])?,
            self.up_to(2)?
        ))
    }

    fn statement(&mut self) -> Result<String> {
        if !self.one_in(3)? {
            return self.assignment();
        }
        let (condition, first) = (self.condition()?, self.assignment()?);
        Ok(match self.up_to(2)? {
            0 => format!("if {condition} then {first} end"),
            1 => format!("if {condition} then {first} else {} end", self.assignment()?),
            _ => {
                let counter = format!("i{}", self.data.len());
                format!(
                    "local {counter} = 0; while {counter} < n do {first}; {counter} = {counter} + 1 end"
                )
            }
        })
    }

    fn assignment(&mut self) -> Result<String> {
        if self.one_in(3)? {
            let value = match self.up_to(2)? {
                0 => self.up_to(2)?.to_string(),
                1 => format!("({} + 1) % 3", self.integer()?),
                _ => format!("(if {} then 0 else 2 - {})", self.condition()?, self.integer()?),
            };
            return Ok(format!("{} = {value}", self.integer()?));
        }
        let value = match (self.one_in(3)?, self.one_in(2)?) {
            (false, _) => "0".to_owned(),
            (true, false) => self.clock()?,
            (true, true) => self.pick(&["1", "2", "n"])?.to_owned(),
        };
        Ok(format!("{} = {value}", self.clock()?))
    }

    fn clock(&mut self) -> Result<String> {
        match self.has_arrays && self.one_in(2)? {
            true => Ok(format!("z[{}]", self.pick(&["0", "1", "n"])?)),
            false => Ok(format!("x{}", self.up_to(self.clocks - 1)?)),
        }
    }

    fn integer(&mut self) -> Result<&'static str> {
        if self.has_arrays { self.pick(&["n", "n", "v[0]", "v[n]"]) } else { Ok("n") }
    }

    fn several(
        &mut self,
        count: usize,
        separator: &str,
        one: fn(&mut Self) -> Result<String>,
    ) -> Result<String> {
        Ok((0..count).map(|_| one(self)).collect::<Result<Vec<_>>>()?.join(separator))
    }

    fn pick(&mut self, choices: &[&'static str]) -> Result<&'static str> {
        Ok(choices[self.up_to(choices.len() - 1)?])
    }

    fn up_to(&mut self, most: usize) -> Result<usize> {
        self.data.int_in_range(0..=most)
    }

    fn one_in(&mut self, count: usize) -> Result<bool> {
        Ok(self.up_to(count - 1)? == count - 1)
    }
}

/// TChecker refuses a second `sync` of the same processes and events, in whatever order.
fn distinct(mut syncs: Vec<String>) -> Vec<String> {
    syncs.dedup_by_key(|line| {
        let parts = line.split(':').map(|part| part.trim_end_matches('?').to_owned());
        parts.collect::<std::collections::BTreeSet<_>>()
    });
    syncs
}
