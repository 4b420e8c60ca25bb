//! Checks a run on the model with exact times, and reads off its word.
//!
//! A lasso is checked for every turn. From the second turn on the steps repeat, so only the clocks
//! matter. With `k` clocks that are copied to, `k + 2` turns are enough for each clock either to
//! take the same values in every turn, or to have shown every value from before the loop that it
//! will ever inherit. A clock of the second sort grows without bound: its lower bounds stay true,
//! and any upper bound on it fails in some turn.

use std::collections::BTreeSet;

use mitppl_oracle::{Atom, Event, Loop, Relation, Time, Value};

use super::network::{ClockConstraint, ClockUpdate, Config, Network};
use super::steps::Step;
use super::system::{System, label_prop};
use crate::query::{Ending, Run};
use crate::{Error, Result};

/// What a run of a model shows, with one entry for each of its events.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Replay {
    /// All that the model makes true, the free propositions that the run chose, and the value of
    /// every integer. Free signals have no values yet.
    pub(crate) events: Vec<Event>,
    /// The initial locations, and then each transition in words.
    pub(crate) transitions: Vec<String>,
    /// The names of the `label_atom`s that are true, which `events` leaves out.
    pub(crate) labels: Vec<BTreeSet<String>>,
}

/// Fails with a bug unless `run` is a run of the model in which the atoms it lists are true.
pub(crate) fn replay(system: &System, run: &Run) -> Result<Replay> {
    let network = system.network;
    let first = run.events.first().ok_or_else(|| rejected(0, "the run is empty"))?;
    let start = network.initial()?.into_iter().nth(first.choice);
    let start = start.ok_or_else(|| rejected(0, "there is no such initial configuration"))?;
    let mut player = Player::new(network, start)?;
    require(first.time == Time::ZERO, 0, "it is not at time 0")?;

    let mut replay = Replay::default();
    let mut configs = Vec::new();
    for (position, event) in run.events.iter().enumerate() {
        let before = player.config.clone();
        let step = (position > 0).then(|| player.advance(event.time, event.choice)).transpose()?;
        let mut letter = network.letter(event.time, step.as_ref(), &player.config);
        for atom in &event.atoms {
            match (system.observable(atom), atom) {
                (Some(observable), _) => {
                    let holds = observable.holds(step.as_ref(), &player.config);
                    require(holds, position, &format!("`{}` does not hold", atom.name()))?;
                }
                (None, Atom::Prop(name)) => _ = letter.props.insert(name.clone()),
                (None, Atom::Compare(..)) => {}
            }
        }
        replay.events.push(letter);
        replay.transitions.push(network.describe(&before, step.as_ref(), &player.config));
        replay
            .labels
            .push(network.config_props(&player.config).map(|name| label_prop(&name)).collect());
        configs.push((step, player.config.clone()));
    }
    match run.ending {
        Ending::Stop => {}
        Ending::Periodic(repeat) => player.repeat(run, repeat, &configs)?,
        Ending::Drifting { start, turn } => {
            let ends = configs.get(start).zip(configs.get(start + turn));
            let closes = turn > 0 && ends.is_none_or(|((_, first), (_, again))| first == again);
            require(closes, start, "the cycle does not close")?;
        }
    }
    Ok(replay)
}

#[derive(Clone, Copy)]
struct Clock {
    /// The time at which it would have read 0.
    origin: Time,
    /// Its value goes back to before the loop.
    inherited: bool,
}

/// A state of the model, with exact clock values.
#[derive(Clone)]
pub(super) struct Player<'a> {
    network: &'a Network,
    pub(super) config: Config,
    pub(super) now: Time,
    clocks: Vec<Clock>,
    position: usize,
    /// Whether inherited clocks count as having grown past every bound.
    for_ever: bool,
}

impl<'a> Player<'a> {
    pub(super) fn new(network: &'a Network, config: Config) -> Result<Self> {
        let clocks = vec![Clock { origin: Time::ZERO, inherited: false }; network.clock_count()];
        let player =
            Self { network, config, now: Time::ZERO, clocks, position: 0, for_ever: false };
        player.check_invariant()?;
        Ok(player)
    }

    /// Waits until `time`, then takes the step with the index `choice`.
    pub(super) fn advance(&mut self, time: Time, choice: usize) -> Result<Step> {
        self.position += 1;
        let may_wait = time > self.now && self.network.can_delay(&self.config);
        require(time == self.now || may_wait, self.position, "its delay is not allowed")?;
        self.now = time;
        self.check_invariant()?;
        let step = self.network.steps(&self.config)?.into_iter().nth(choice);
        let step = step.ok_or_else(|| rejected(self.position, "there is no such transition"))?;
        require(self.meets(&step.guard)?, self.position, "a guard fails")?;
        for &update in &step.updates {
            match update {
                ClockUpdate::Set(clock, value) => {
                    self.clocks[clock] =
                        Clock { origin: time.minus(value.into())?, inherited: false };
                }
                ClockUpdate::Copy { to, from } => self.clocks[to] = self.clocks[from],
            }
        }
        self.config = step.target.clone()?;
        self.check_invariant()?;
        Ok(step)
    }

    /// Checks the turns after the first, in which `first` holds the steps and their targets.
    fn repeat(&mut self, run: &Run, repeat: Loop, first: &[(Option<Step>, Config)]) -> Result<()> {
        let Loop { start, period } = repeat;
        let is_loop = (1..first.len()).contains(&start) && period > Time::ZERO;
        require(is_loop, start, "the loop must repeat transitions and take time")?;
        self.clocks.iter_mut().for_each(|clock| clock.inherited = true);
        let mut copied = BTreeSet::new();
        let (mut shift, mut turn) = (Time::ZERO, 0);
        while !self.for_ever {
            self.for_ever = turn >= copied.len() + 2;
            (shift, turn) = (shift.plus(period)?, turn + 1);
            for (event, (step, config)) in run.events[start..].iter().zip(&first[start..]) {
                let again = self.advance(event.time.plus(shift)?, event.choice)?;
                let same =
                    self.config == *config && step.as_ref().is_some_and(|s| s.edges == again.edges);
                require(same, self.position, "the loop does not close")?;
                copied.extend(again.updates.iter().filter_map(|update| match update {
                    ClockUpdate::Copy { to, .. } => Some(*to),
                    ClockUpdate::Set(..) => None,
                }));
            }
        }
        Ok(())
    }

    fn check_invariant(&self) -> Result<()> {
        let holds = self.meets(&self.network.invariant(&self.config)?)?;
        require(holds, self.position, "an invariant fails")
    }

    fn meets(&self, constraints: &[ClockConstraint]) -> Result<bool> {
        for &ClockConstraint { clock, relation, constant } in constraints {
            let Clock { origin, inherited } = self.clocks[clock];
            let from_below = matches!(relation, Relation::Greater | Relation::GreaterOrEqual);
            let outgrown = self.for_ever && inherited && !from_below;
            if outgrown || !relation.admits(self.now.minus(origin)?.cmp(&constant.into())) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

impl Network {
    fn config_props(&self, config: &Config) -> impl Iterator<Item = String> {
        let processes = 0..self.declarations.processes.len();
        processes.flat_map(|process| self.location_props(process, config.location(process)))
    }

    fn step_props(&self, step: &Step) -> impl Iterator<Item = &String> {
        step.edges.iter().flat_map(|&id| self.declarations.props(self.declarations.edge(id)))
    }

    fn letter(&self, time: Time, step: Option<&Step>, config: &Config) -> Event {
        let taken = step.into_iter().flat_map(|step| self.step_props(step)).cloned();
        let values = config.values.iter().map(|&value| Value::Number(i64::from(value).into()));
        let values = self.value_names().cloned().zip(values).collect();
        Event { values, ..Event::new(time, taken.chain(self.config_props(config))) }
    }

    /// Such as `Train(0): Safe -> Appr (appr[0]!), Gate: Free -> Occ (appr[0]?); Gate.len = 1`.
    pub(super) fn describe(&self, before: &Config, step: Option<&Step>, after: &Config) -> String {
        let processes = &self.declarations.processes;
        let Some(step) = step else {
            let places = processes.iter().zip(self.locations(after));
            let places: Vec<_> = places.map(|(p, l)| format!("{}.{}", p.name, l.name)).collect();
            return format!("start in {}", places.join(", "));
        };
        let moves = step.edges.iter().map(|&id| {
            let (process, edge) = (&processes[id.process], self.declarations.edge(id));
            let [source, target] = [edge.source, edge.target].map(|at| &process.locations[at].name);
            let event = &self.declarations.events[edge.event];
            let event = event.prop.as_ref().map(|_| format!(" ({})", event.name));
            format!("{}: {source} -> {target}{}", process.name, event.unwrap_or_default())
        });
        let values = self.value_names().zip(before.values.iter().zip(&after.values));
        let changes = values.filter(|(_, (old, new))| old != new);
        let changes: Vec<_> = changes.map(|(name, (_, new))| format!("{name} = {new}")).collect();
        let moves = moves.collect::<Vec<_>>().join(", ");
        if changes.is_empty() { moves } else { format!("{moves}; {}", changes.join(", ")) }
    }
}

fn require(condition: bool, position: usize, otherwise: &str) -> Result<()> {
    if condition { Ok(()) } else { Err(rejected(position, otherwise)) }
}

fn rejected(position: usize, reason: &str) -> Error {
    Error::bug(format!("the model cannot replay event {position} of the run: {reason}"))
}
