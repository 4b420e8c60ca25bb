//! Random runs of a network.

use std::collections::BTreeSet;

use arbitrary::Unstructured;
use mitppl_oracle::Time;

use crate::model::network::Network;
use crate::model::replay::Player;
use crate::query::{Ending, Run, RunEvent};
use crate::{ErrorKind, Result};

/// Delays are multiples of a half, up to this many.
const MAX_HALVES: usize = 10;

/// A finite run with at most `events` events, which list no atoms: `replay` gives its word. It is
/// shorter if the model is stuck, and `None` if no initial state meets its invariant.
pub(crate) fn run(
    network: &Network,
    data: &mut Unstructured,
    events: usize,
) -> Result<Option<Run>> {
    let initial = network.initial()?;
    let mut starts = rotation(data, initial.len());
    let start = starts
        .find_map(|choice| Some((Player::new(network, initial[choice].clone()).ok()?, choice)));
    let Some((mut player, choice)) = start else { return Ok(None) };
    let event = |time, choice| RunEvent { time, atoms: BTreeSet::new(), choice };
    let mut run = Run { events: vec![event(Time::ZERO, choice)], ending: Ending::Stop };
    while run.events.len() < events
        && let Some(choice) = advance(network, &mut player, data)?
    {
        run.events.push(event(player.now, choice));
    }
    Ok(Some(run))
}

/// Takes some step after some delay, if it can.
fn advance(
    network: &Network,
    player: &mut Player,
    data: &mut Unstructured,
) -> Result<Option<usize>> {
    let delays = rotation(data, MAX_HALVES + 1);
    for choice in rotation(data, network.steps(&player.config)?.len()) {
        for halves in delays.clone() {
            let mut next = player.clone();
            match next.advance(player.now.plus(Time::new(halves as i128, 2)?)?, choice) {
                Ok(_) => {
                    *player = next;
                    return Ok(Some(choice));
                }
                // The player's way of saying that this is no run.
                Err(error) if error.kind() == ErrorKind::Bug => {}
                Err(error) => return Err(error),
            }
        }
    }
    Ok(None)
}

/// All of `0..count`, starting anywhere.
fn rotation(data: &mut Unstructured, count: usize) -> impl Iterator<Item = usize> + Clone + use<> {
    let first = data.choose_index(count).unwrap_or(0);
    (first..count).chain(0..first)
}
