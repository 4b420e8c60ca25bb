//! Runs properties under a fuzzer, and reports what the cases exercised.

use std::cell::RefCell;
use std::time::{Duration, Instant};
use std::{env, panic};

use super::generate::Dice;
use super::property::Trial;
use super::tally::Tally;

const REPORT_EVERY: Duration = Duration::from_secs(60);

struct Campaign {
    /// The one property to run, from `MITPPL_PROPERTY`.
    only: Option<String>,
    tally: Tally,
    cases: u64,
    started: Instant,
    reported: Instant,
}

thread_local! {
    static CAMPAIGN: RefCell<Campaign> = RefCell::new(Campaign::start());
}

/// Runs one of `properties` on the case that `bytes` describe, and panics if it fails.
pub(super) fn fuzz(properties: &[&dyn Trial], bytes: &[u8]) {
    let outcome = CAMPAIGN.with_borrow_mut(|campaign| {
        let mut dice = Dice::new(bytes);
        let mut property = dice.pick(properties);
        if let Some(name) = &campaign.only {
            let named = properties.iter().find(|property| property.name() == name);
            property = *named.ok_or_else(|| format!("this target has no property `{name}`"))?;
        }
        campaign.cases += 1;
        if campaign.reported.elapsed() > REPORT_EVERY {
            campaign.report();
        }
        property.run(&mut dice, &mut campaign.tally)
    });
    if let Err(report) = outcome {
        panic!("{report}");
    }
}

impl Campaign {
    fn start() -> Self {
        // libFuzzer's hook aborts at once, before the case could be shrunk and shown.
        panic::set_hook(Box::new(|panic| eprintln!("{panic}")));
        let (only, now) = (env::var("MITPPL_PROPERTY").ok(), Instant::now());
        Self { only, tally: Tally::default(), cases: 0, started: now, reported: now }
    }

    fn report(&mut self) {
        let (cases, seconds) = (self.cases, self.started.elapsed().as_secs().max(1));
        eprint!("{cases} cases in {seconds} s, {} a second\n{}", cases / seconds, self.tally);
        self.reported = Instant::now();
    }
}

impl Drop for Campaign {
    fn drop(&mut self) {
        self.report();
    }
}
