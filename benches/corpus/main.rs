//! Runs the paper's queries, checks each verdict, and times mitppl beside its peers.
//!
//! `cargo bench --bench corpus [-- OPTIONS]`
//!
//! | Option | Meaning |
//! |---|---|
//! | `TEXT` | only the queries whose name holds this text |
//! | `--scaling` | the growing families of queries in place of the paper's |
//! | `--no-peers` | leave the peers out even if they are on `PATH` |
//! | `--peer-seconds N` | the CPU time after which a peer's process is stopped |
//! | `--plot FILE` | also draw the comparison as SVG |

mod peers;
mod plot;
mod process;
mod query;
mod scaling;

use std::path::PathBuf;

use clap::Parser;
use query::{Measurement, Query};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

#[derive(Parser)]
struct Arguments {
    #[arg(default_value = "")]
    filter: String,
    #[arg(long)]
    scaling: bool,
    #[arg(long)]
    no_peers: bool,
    #[arg(long, default_value_t = 10)]
    peer_seconds: u32,
    #[arg(long)]
    plot: Option<PathBuf>,
    /// Cargo passes this.
    #[arg(long, hide = true)]
    bench: bool,
}

/// Our seconds and another tool's, for one query.
#[derive(Clone, Copy)]
struct Pair {
    ours: f64,
    theirs: f64,
    /// The other tool was stopped, so its time is a lower bound.
    stopped: bool,
}

struct Comparison {
    name: &'static str,
    pairs: Vec<Pair>,
}

impl Comparison {
    /// Notes the pair, and gives its cell of the table.
    fn add(&mut self, ours: f64, theirs: Option<peers::Timed>) -> String {
        let Some(peers::Timed { seconds, stopped, mode }) = theirs else { return String::new() };
        self.pairs.push(Pair { ours, theirs: seconds, stopped });
        format!("{}{seconds:.4} {mode}", if stopped { ">" } else { "" })
    }

    fn summary(&self) -> String {
        let mean = |least: f64| {
            let pairs = self.pairs.iter().filter(|pair| pair.theirs >= least);
            let logs: Vec<_> = pairs.map(|pair| (pair.theirs / pair.ours).ln()).collect();
            format!("{} | {:.0}", logs.len(), (logs.iter().sum::<f64>() / logs.len() as f64).exp())
        };
        let slower = self.pairs.iter().filter(|pair| pair.ours > pair.theirs).count();
        let stopped = self.pairs.iter().filter(|pair| pair.stopped).count();
        format!("| {} | {} | {} | {stopped} | {slower} |", self.name, mean(0.0), mean(1.0))
    }
}

fn main() -> Result<()> {
    let arguments = Arguments::parse();
    let mut queries = if arguments.scaling { scaling::queries()? } else { query::corpus()? };
    queries.retain(|query| query.name.contains(&arguments.filter));
    let with_peers = !arguments.no_peers && !arguments.scaling;
    let limit = arguments.peer_seconds;

    let names = ["MightyPPL, side by side", "TEMPORA, side by side", "MightyPPL, from the paper"];
    let mut comparisons = names.map(|name| Comparison { name, pairs: Vec::new() });
    let (mut total, mut longest, mut most_memory) = (0.0, 0.0_f64, 0.0_f64);
    println!("| Query | Verdict | Seconds | MiB | Clocks | Zones | {} |", names.join(" | "));
    println!("|---|---|--:|--:|--:|--:|--:|--:|--:|");
    for query in &queries {
        let Measurement { seconds, mib, clocks, zones } = query.measure()?;
        (total, longest, most_memory) =
            (total + seconds, longest.max(seconds), most_memory.max(mib));
        let mightyppl = if with_peers { peers::mightyppl(query, limit)? } else { None };
        let tempora = if with_peers { peers::tempora(query, limit)? } else { None };
        let paper = query.paper.filter(|_| mightyppl.is_none());
        let others = comparisons.iter_mut().zip([mightyppl, tempora, paper]);
        let cells: Vec<_> = others.map(|(all, theirs)| all.add(seconds, theirs)).collect();
        let Query { name, verdict, .. } = query;
        let cells = cells.join(" | ");
        println!("| {name} | {verdict} | {seconds:.4} | {mib:.0} | {clocks} | {zones} | {cells} |");
    }

    println!(
        "\n{} queries, each with the expected verdict: {total:.2} s in all, at most {longest:.2} s \
         and {most_memory:.0} MiB each.\n",
        queries.len()
    );
    println!("The paper's times are from another machine. Ratios are geometric means.\n");
    println!(
        "| Against | Queries | Ratio | Of 1 s or more | Ratio | Peer stopped | We are slower |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|");
    for comparison in comparisons.iter().filter(|comparison| !comparison.pairs.is_empty()) {
        println!("{}", comparison.summary());
    }
    if let Some(path) = arguments.plot {
        std::fs::write(path, plot::scatter(&comparisons))?;
    }
    Ok(())
}
