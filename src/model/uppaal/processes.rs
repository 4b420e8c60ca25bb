//! Makes the processes of the `system` line from their templates.

use rustc_hash::{FxHashMap, FxHashSet};

use super::channels::edges_on;
use super::document::{Document, Template, Transition};
use super::in_template;
use crate::Result;
use crate::model::declarations::{Edge, Location, Process};
use crate::model::lower::{Binding, Lowering, undeclared};
use crate::model::syntax::{Declarator, Instantiation, Name};

/// What a name in the `system` line can stand for.
#[derive(Clone, Copy)]
enum Maker<'a> {
    Template(&'a Template),
    /// With the index of the maker that it gives arguments to.
    Instantiation(&'a Instantiation, usize),
}

type Arguments<'a> = Vec<(&'a Name, Binding)>;

struct Builder<'a, 'b> {
    lowering: &'a mut Lowering<'b>,
    makers: Vec<Maker<'a>>,
    /// The number of global names, which are all that a template sees.
    globals: usize,
}

pub(super) fn instantiate(lowering: &mut Lowering, document: &Document) -> Result<()> {
    let source = lowering.source;
    document.items.iter().try_for_each(|item| lowering.declare(item))?;
    let globals = lowering.scope.len();
    document.composition.items.iter().try_for_each(|item| lowering.declare(item))?;

    let mut names: FxHashMap<&str, usize> = FxHashMap::default();
    let find = |names: &FxHashMap<&str, usize>, name: &Name| {
        let missing = || {
            undeclared(source, "template or process", &name.text, name.site, names.keys().copied())
        };
        names.get(name.text.as_str()).copied().ok_or_else(missing)
    };
    let twice = |name: &Name| source.error(name.site, format!("`{}` is declared twice", name.text));
    let mut makers = Vec::new();
    for template in &document.templates {
        if names.insert(&template.name.text, makers.len()).is_some() {
            return Err(twice(&template.name));
        }
        makers.push(Maker::Template(template));
    }
    for instantiation in &document.composition.instantiations {
        let inner = find(&names, &instantiation.template)?;
        source.check_arity(
            &instantiation.template,
            makers[inner].parameters().len(),
            instantiation.arguments.len(),
        )?;
        if names.insert(&instantiation.name.text, makers.len()).is_some() {
            return Err(twice(&instantiation.name));
        }
        makers.push(Maker::Instantiation(instantiation, inner));
    }

    let mut builder = Builder { lowering, makers, globals };
    let mut listed = FxHashSet::default();
    for name in &document.composition.processes {
        if !listed.insert(&name.text) {
            return Err(source.error(name.site, format!("`{}` is listed twice", name.text)));
        }
        builder.family(name, builder.makers[find(&names, name)?])?;
    }
    Ok(())
}

impl<'a> Maker<'a> {
    fn parameters(self) -> &'a [Declarator] {
        match self {
            Self::Template(template) => &template.parameters,
            Self::Instantiation(instantiation, _) => &instantiation.parameters,
        }
    }
}

impl<'a> Builder<'a, '_> {
    /// Makes a process for each value of the parameters.
    fn family(&mut self, name: &Name, maker: Maker<'a>) -> Result<()> {
        let visible = self.visible(maker);
        let mut tuples = vec![Vec::new()];
        for parameter in maker.parameters() {
            let domain = self.lowering.scoped_from(visible, |lowering| lowering.domain(parameter));
            let domain = domain.map_err(in_template(&name.text))?;
            let count = tuples.len().saturating_mul((domain.end() - domain.start() + 1) as usize);
            self.lowering.spend(count.saturating_mul(PROCESS_COST), name.site)?;
            let extend = |tuple: &Vec<i64>| -> Vec<_> {
                domain.clone().map(|v| [tuple, &[v][..]].concat()).collect()
            };
            tuples = tuples.iter().flat_map(extend).collect();
        }
        for tuple in tuples {
            let values: Vec<_> = tuple.iter().map(i64::to_string).collect();
            let suffix =
                if values.is_empty() { String::new() } else { format!("({})", values.join(",")) };
            let name = format!("{}{suffix}", name.text);
            self.lowering.prefix = format!("{name}.");
            let arguments = self.lowering.scoped_from(visible, |lowering| {
                let pairs = maker.parameters().iter().zip(tuple);
                pairs
                    .map(|(p, value)| Ok((&p.name, lowering.enumerated_argument(p, value)?)))
                    .collect()
            })?;
            self.make(name, maker, arguments)?;
        }
        Ok(())
    }

    fn make(
        &mut self,
        name: String,
        mut maker: Maker<'a>,
        mut arguments: Arguments<'a>,
    ) -> Result<()> {
        let template = loop {
            match maker {
                Maker::Template(template) => break template,
                Maker::Instantiation(instantiation, inner) => {
                    maker = self.makers[inner];
                    arguments = self.pass(instantiation, arguments, maker)?;
                }
            }
        };
        let process = self.lowering.scoped_from(self.globals, |lowering| {
            arguments.into_iter().try_for_each(|(name, binding)| lowering.bind(name, binding))?;
            process(lowering, name, template)
        });
        self.lowering
            .declarations
            .processes
            .push(process.map_err(in_template(&template.name.text))?);
        Ok(())
    }

    /// The arguments that `instantiation` gives to `inner`, if it is given `own`.
    fn pass(
        &mut self,
        instantiation: &Instantiation,
        own: Arguments,
        inner: Maker<'a>,
    ) -> Result<Arguments<'a>> {
        let visible = self.visible(inner);
        self.lowering.spend(1, instantiation.name.site)?;
        self.lowering.scoped(|lowering| {
            own.into_iter().try_for_each(|(name, binding)| lowering.bind(name, binding))?;
            let mut passed = Arguments::new();
            for (parameter, argument) in inner.parameters().iter().zip(&instantiation.arguments) {
                passed.push((
                    &parameter.name,
                    lowering.template_argument(parameter, visible, &passed, argument)?,
                ));
            }
            Ok(passed)
        })
    }

    /// How many of the names the types of a maker's parameters can use.
    fn visible(&self, maker: Maker) -> usize {
        match maker {
            Maker::Template(_) => self.globals,
            Maker::Instantiation(..) => self.lowering.scope.len(),
        }
    }
}

/// What a process, and an edge, count for in the limit on expansion.
const PROCESS_COST: usize = 100;
pub(super) const EDGE_COST: usize = 4;

fn process(lowering: &mut Lowering, name: String, template: &Template) -> Result<Process> {
    lowering.spend(template.items.len() + EDGE_COST * template.places.len(), template.name.site)?;
    template.items.iter().try_for_each(|item| lowering.declare(item))?;
    let mut process = Process { name, ..Process::default() };
    for (index, place) in template.places.iter().enumerate() {
        let (name, initial) = (place.name.clone(), index == template.initial);
        let mut location =
            Location { name, initial, urgency: place.urgency, ..Location::default() };
        lowering.guard(&place.invariant, &mut location.invariant)?;
        process.locations.push(location);
    }
    for transition in &template.transitions {
        select(lowering, transition, &transition.selections, &mut process.edges)?;
    }
    Ok(process)
}

/// Adds the edges for each value of the `open` selections.
fn select(
    lowering: &mut Lowering,
    transition: &Transition,
    open: &[Declarator],
    edges: &mut Vec<Edge>,
) -> Result<()> {
    if let Some((binder, rest)) = open.split_first() {
        return lowering
            .for_each_value(binder, |lowering| select(lowering, transition, rest, edges))
            .map(drop);
    }
    let &Transition { source, target, site, .. } = transition;
    let (mut edge, before) = (Edge { source, target, site, ..Edge::default() }, lowering.spent);
    lowering.spend(EDGE_COST, site)?;
    lowering.guard(&transition.guard, &mut edge.guard)?;
    transition.update.iter().try_for_each(|term| lowering.effect(term, &mut edge.update))?;
    let is_dead =
        edge.guard.conditions.first().is_some_and(|condition| condition.constant() == Some(0));
    let expanded = match &transition.channel {
        Some((channel, sends)) => edges_on(lowering, edge, channel, *sends, before)?,
        None => vec![edge],
    };
    if !is_dead {
        edges.extend(expanded);
    }
    Ok(())
}
