//! The reference's automata as the plain data that the exporters take.

use mitppl_oracle::{Error::Overflow, Formula, Time};
use mitppl_reference::{self as reference, JointEdge, Network, Product};

use super::polling;
use crate::automaton::{
    Automaton, Constraint, Edge, Literal, Location, Translation, Update, Variable, check_entries,
    check_size,
};
use crate::budget::Budget;
use crate::{Result, Words};

/// One automaton for each tester, or with `components` one for each component and sequentialiser.
pub(crate) fn translate(
    formula: &Formula,
    words: Words,
    components: bool,
    budget: &Budget,
) -> Result<Translation> {
    let poll = &polling(budget);
    let network = Network::new(formula, poll)?;
    let layout = if components { Network::components } else { Network::testers };
    plain(&layout(&network, words.into(), poll)?, words, budget)
}

/// There is at least one automaton, and all have the same variables.
fn plain(automata: &[Product], words: Words, budget: &Budget) -> Result<Translation> {
    let edges = || automata.iter().flat_map(Product::edges);
    check_size(automata.iter().map(|automaton| automaton.clocks().len()).sum(), edges().count())?;
    let unit = edges()
        .flat_map(|edge| &edge.guard)
        .try_fold(Time::ZERO, |unit, c| unit.gcd(c.constant))?;
    // Whole constants stay as the formula has them.
    let unit = Time::new(1, unit.denominator())?;

    let mut entries = 0;
    let mut convert = |automaton: &Product| {
        let locations: Vec<_> = automaton.locations().collect();
        let mut plain = Automaton {
            name: automaton.name().to_owned(),
            clocks: automaton.clocks().to_vec(),
            ..Automaton::default()
        };
        plain.locations.extend(locations.iter().map(|location| Location {
            name: location.name.clone(),
            is_initial: location.initial,
            is_final: location.is_final,
        }));
        if locations.is_empty() {
            plain.locations.push(Location {
                name: "empty".to_owned(),
                is_initial: true,
                is_final: false,
            });
        }
        for edge in automaton.edges() {
            budget.check()?;
            let edge = plain_edge(edge, unit)?;
            entries += edge.entries();
            check_entries(entries)?;
            plain.edges.push(edge);
        }
        for set in 0..automaton.buchi_sets() {
            plain.add_buchi_set(|location| locations[location].accepting[set]);
        }
        Ok(plain)
    };
    let variables = automata[0].variables().iter().map(|variable| match variable {
        reference::Variable::Atom(atom) => Variable::Atom(atom.clone()),
        reference::Variable::Signal(name) => Variable::Trigger(name.clone()),
    });
    let automata = automata.iter().map(&mut convert).collect::<Result<_>>()?;
    Ok(Translation { words, unit, variables: variables.collect(), automata })
}

fn plain_edge(edge: &JointEdge, unit: Time) -> Result<Edge> {
    let cube = |cube: Vec<_>| {
        cube.into_iter().map(|(variable, value)| Literal { variable, value }).collect()
    };
    let guard = edge.guard.iter().map(|c| {
        let constant = i64::try_from(c.constant.over(unit)?.numerator()).or(Err(Overflow))?;
        Ok(Constraint { clock: c.clock, relation: c.relation, constant })
    });
    Ok(Edge {
        guard: guard.collect::<Result<_>>()?,
        updates: edge.resets.iter().copied().map(Update::Reset).collect(),
        ..Edge::new(edge.source, edge.target, edge.letter.cubes()?.into_iter().map(cube).collect())
    })
}
