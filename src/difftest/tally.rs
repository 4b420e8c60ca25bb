//! Counts of what the cases exercised. They show when a property passes for want of hard cases.

use std::{collections::BTreeMap, fmt};

/// By row and by column.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tally(BTreeMap<String, BTreeMap<&'static str, u64>>);

impl Tally {
    pub(crate) fn count(&mut self, row: &str, column: &'static str) {
        *self.0.entry(row.to_owned()).or_default().entry(column).or_default() += 1;
    }

    #[cfg(test)]
    pub(crate) fn get(&self, row: &str, column: &str) -> u64 {
        self.0.get(row).and_then(|columns| columns.get(column)).copied().unwrap_or(0)
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (row, columns) in &self.0 {
            let counts: Vec<_> = columns.iter().map(|(name, n)| format!("{name} {n}")).collect();
            writeln!(f, "  {row:<24} {}", counts.join(", "))?;
        }
        Ok(())
    }
}
