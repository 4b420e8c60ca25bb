//! Random runs of a network, with concrete clock values and no zones.

use mitppl_oracle::{Atom, Event, Loop, Time, Word};

use super::formulas::PROPS;
use super::{Dice, Sketch};
use crate::model::{ClockConstraint, ClockUpdate, Config, Step, System};
use crate::{Result, Words};

/// Ticks in one unit of time.
const GRID: i64 = 2;
/// No constraint of a [`Sketch`] tells larger values of a clock apart.
const CEILING: i64 = Sketch::BOUND * GRID + 1;
const MAX_EVENTS: usize = 16;
const ATTEMPTS: usize = 8;

/// Clocks are in ticks, and stop at [`CEILING`].
#[derive(Clone, PartialEq, Eq)]
struct State {
    config: Config,
    clocks: Vec<i64>,
}

/// The word of a random run of a [`Sketch`], if one of the right kind turns up.
pub(crate) fn run(dice: &mut Dice, system: &System, words: Words) -> Result<Option<Word>> {
    (0..ATTEMPTS).find_map(|_| attempt(dice, system, words).transpose()).transpose()
}

fn attempt(dice: &mut Dice, system: &System, words: Words) -> Result<Option<Word>> {
    let config = dice.pick(&system.network.initial()?);
    let mut state = State { config, clocks: vec![0; system.network.clock_count()] };
    let mut events = vec![event(system, 0, None, &state.config)?];
    let mut visited = vec![(state.clone(), 0)];
    let mut now = 0;
    let length = if words == Words::Finite { dice.below(MAX_EVENTS) } else { MAX_EVENTS };
    for _ in 0..length {
        let moves = moves(system, &state)?;
        if moves.is_empty() {
            break;
        }
        // The first and the last moves are those on the bounds.
        let any = dice.below(moves.len());
        let (delay, step, next) = &moves[dice.pick(&[any, any, 0, moves.len() - 1])];
        (now, state) = (now + delay, next.clone());
        events.push(event(system, now, Some(step), &state.config)?);
        let again = visited.iter().position(|(before, time)| *before == state && *time < now);
        if let (Words::Infinite, Some(index)) = (words, again) {
            let period = Time::new((now - visited[index].1).into(), GRID.into())?;
            return Ok(Some(Word::new(events, Some(Loop { start: index + 1, period }))?));
        }
        visited.push((state.clone(), now));
    }
    Ok((words == Words::Finite).then(|| Word::finite(events)).transpose()?)
}

/// Each delay and step that is possible, and where it leads.
fn moves(system: &System, state: &State) -> Result<Vec<(i64, Step, State)>> {
    let network = system.network;
    let (steps, invariant) = (network.steps(&state.config)?, network.invariant(&state.config)?);
    let mut moves = Vec::new();
    for delay in 0..=if network.can_delay(&state.config) { CEILING } else { 0 } {
        let waited: Vec<_> = state.clocks.iter().map(|value| CEILING.min(value + delay)).collect();
        if !meets(&waited, &invariant) {
            break;
        }
        for step in steps.iter().filter(|step| meets(&waited, &step.guard)) {
            let (config, mut clocks) = (step.target.clone()?, waited.clone());
            for &update in &step.updates {
                match update {
                    ClockUpdate::Set(clock, value) => clocks[clock] = value * GRID,
                    ClockUpdate::Copy { to, from } => clocks[to] = clocks[from],
                }
            }
            if meets(&clocks, &network.invariant(&config)?) {
                moves.push((delay, step.clone(), State { config, clocks }));
            }
        }
    }
    Ok(moves)
}

fn meets(clocks: &[i64], constraints: &[ClockConstraint]) -> bool {
    constraints.iter().all(|c| c.relation.admits(clocks[c.clock].cmp(&(c.constant * GRID))))
}

fn event(system: &System, ticks: i64, step: Option<&Step>, config: &Config) -> Result<Event> {
    let holds = |name: &&str| {
        let observable = system.observable(&Atom::Prop((*name).to_owned()));
        observable.is_some_and(|observable| observable.holds(step, config))
    };
    Ok(Event::new(Time::new(ticks.into(), GRID.into())?, PROPS.into_iter().filter(holds)))
}
