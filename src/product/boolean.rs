//! BDD operations that stop at a size limit.

use biodivine_lib_bdd::{Bdd, op_function};

use crate::{Error, Result};

/// The most nodes in one BDD.
const MAX_NODES: usize = 1_000_000;

fn within_limit(result: Option<Bdd>) -> Result<Bdd> {
    result.ok_or_else(|| {
        Error::limit(format!(
            "the Boolean part of the spec needs more than the limit of {MAX_NODES} BDD nodes"
        ))
    })
}

pub(super) fn and(a: &Bdd, b: &Bdd) -> Result<Bdd> {
    within_limit(Bdd::binary_op_with_limit(MAX_NODES, a, b, op_function::and))
}

pub(super) fn and_not(a: &Bdd, b: &Bdd) -> Result<Bdd> {
    within_limit(Bdd::binary_op_with_limit(MAX_NODES, a, b, op_function::and_not))
}

pub(super) fn or(a: &Bdd, b: &Bdd) -> Result<Bdd> {
    within_limit(Bdd::binary_op_with_limit(MAX_NODES, a, b, op_function::or))
}

/// Combines the operands, neighbours first, which keeps most steps small. `None` if there are none.
pub(super) fn combine(
    mut operands: Vec<Bdd>,
    operation: impl Fn(&Bdd, &Bdd) -> Result<Bdd>,
) -> Result<Option<Bdd>> {
    while operands.len() > 1 {
        let odd = (operands.len() % 2 == 1).then(|| operands.pop()).flatten();
        let pairs = operands.chunks_exact(2).map(|pair| operation(&pair[0], &pair[1]));
        operands = pairs.chain(odd.map(Ok)).collect::<Result<_>>()?;
    }
    Ok(operands.pop())
}
