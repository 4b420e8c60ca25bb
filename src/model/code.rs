//! The expressions, guards and statements of a model.
//!
//! Every value is a 32-bit integer; 0 is false. Operands are evaluated from left to right.

use mitppl_oracle::Relation;

/// The bytes of the source that something was read from; empty for what code has built.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Site {
    pub(crate) start: usize,
    pub(crate) end: usize,
}

/// An element of an integer variable or of a clock array. A scalar is an array of one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Cell {
    /// An index into the network's `variables` or `clocks`, as the context says.
    pub(crate) array: usize,
    pub(crate) index: Box<Expr>,
    pub(crate) site: Site,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Expr {
    Constant(i64),
    Read(Cell),
    Not(Box<Expr>),
    Binary(Operator, Box<Expr>, Box<Expr>, Site),
    /// A conjunction, which stops at the first false operand.
    All(Vec<Expr>),
    /// A disjunction, which stops at the first true operand.
    Any(Vec<Expr>),
    If(Box<Expr>, Box<Expr>, Box<Expr>),
    /// `value`, which is an error outside `min..=max`: one index of an array with several.
    Index {
        value: Box<Expr>,
        min: i64,
        max: i64,
        site: Site,
    },
    /// Runs the statements, then gives the value: an inlined call, or the likes of `i++`. In a
    /// guard the statements write to local variables only.
    Block(Vec<Statement>, Box<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Add,
    Subtract,
    Multiply,
    /// Rounds towards zero.
    Divide,
    /// Has the sign of the dividend.
    Remainder,
    Minimum,
    Maximum,
    BitAnd,
    BitOr,
    BitXor,
    ShiftLeft,
    ShiftRight,
    Compare(Relation),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Statement {
    /// A value outside the variable's range is an error.
    Assign(Cell, Expr),
    SetClock(Cell, Expr),
    CopyClock {
        to: Cell,
        from: Cell,
    },
    /// Gives this local variable its initial values.
    Declare(usize),
    /// Evaluates an expression for its effects.
    Evaluate(Expr),
    If(Expr, Vec<Statement>, Vec<Statement>),
    While(Expr, Vec<Statement>, Site),
}

/// A conjunction. The tests of clocks are evaluated only if every condition holds.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Guard {
    pub(crate) conditions: Vec<Expr>,
    pub(crate) clocks: Vec<ClockTest>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct ClockTest {
    pub(crate) clock: Cell,
    /// Never `NotEqual`.
    pub(crate) relation: Relation,
    pub(crate) bound: Expr,
    /// The test applies only if this holds, as in Uppaal's `busy imply x <= 5`.
    pub(crate) when: Option<Expr>,
}

impl Site {
    /// From the start of this site to the end of `last`.
    pub(crate) fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end }
    }
}

impl Cell {
    /// A scalar, or the first element of an array.
    pub(crate) fn scalar(array: usize) -> Self {
        Self { array, index: Box::new(Expr::Constant(0)), site: Site::default() }
    }
}

impl Operator {
    /// The result, or why there is none.
    pub(crate) fn apply(self, left: i64, right: i64) -> Result<i64, &'static str> {
        let result = match self {
            Self::Divide | Self::Remainder if right == 0 => return Err("division by zero"),
            Self::ShiftLeft | Self::ShiftRight if !(0..32).contains(&right) => {
                return Err("a shift must be by 0 to 31 bits");
            }
            Self::Add => left.checked_add(right),
            Self::Subtract => left.checked_sub(right),
            Self::Multiply => left.checked_mul(right),
            Self::Divide => left.checked_div(right),
            Self::Remainder => left.checked_rem(right),
            Self::Minimum => Some(left.min(right)),
            Self::Maximum => Some(left.max(right)),
            Self::BitAnd => Some(left & right),
            Self::BitOr => Some(left | right),
            Self::BitXor => Some(left ^ right),
            Self::ShiftLeft => left.checked_mul(1 << right),
            Self::ShiftRight => Some(left >> right),
            Self::Compare(relation) => Some(relation.admits(left.cmp(&right)).into()),
        };
        result.filter(|&value| i32::try_from(value).is_ok()).ok_or("the result overflows 32 bits")
    }
}

/// The constructors fold constants, and leave a failing operation to fail when it is reached.
impl Expr {
    pub(crate) fn constant(&self) -> Option<i64> {
        match self {
            Self::Constant(value) => Some(*value),
            _ => None,
        }
    }

    pub(crate) fn binary(operator: Operator, left: Self, right: Self, site: Site) -> Self {
        match (operator, left.constant(), right.constant()) {
            (_, Some(a), Some(b)) if let Ok(value) = operator.apply(a, b) => Self::Constant(value),
            (Operator::Add | Operator::Subtract, _, Some(0)) | (Operator::Multiply, _, Some(1)) => {
                left
            }
            (Operator::Add, Some(0), _) => right,
            _ => Self::Binary(operator, Box::new(left), Box::new(right), site),
        }
    }

    pub(crate) fn compare(left: Self, relation: Relation, right: Self) -> Self {
        Self::binary(Operator::Compare(relation), left, right, Site::default())
    }

    pub(crate) fn negated(self) -> Self {
        match self {
            Self::Constant(value) => Self::Constant((value == 0).into()),
            _ => Self::Not(Box::new(self)),
        }
    }

    pub(crate) fn all(operands: Vec<Self>) -> Self {
        Self::junction(operands, false, Self::All)
    }

    pub(crate) fn any(operands: Vec<Self>) -> Self {
        Self::junction(operands, true, Self::Any)
    }

    /// A junction that the first operand with the truth value `decisive` ends.
    fn junction(mut operands: Vec<Self>, decisive: bool, build: fn(Vec<Self>) -> Self) -> Self {
        operands.retain(|operand| operand.constant().is_none_or(|value| (value != 0) == decisive));
        match operands.first() {
            None => Self::Constant((!decisive).into()),
            Some(Self::Constant(_)) => Self::Constant(decisive.into()),
            Some(_) => build(operands),
        }
    }

    pub(crate) fn choice(condition: Self, then: Self, otherwise: Self) -> Self {
        match condition.constant() {
            Some(0) => otherwise,
            Some(_) => then,
            None => Self::If(Box::new(condition), Box::new(then), Box::new(otherwise)),
        }
    }

    /// Calls `visit` on every statement inside, outermost first.
    pub(crate) fn each_statement<'a>(&'a self, visit: &mut impl FnMut(&'a Statement)) {
        if let Self::Block(statements, _) = self {
            statements.iter().for_each(|statement| statement.each_statement(visit));
        }
        self.each_operand(|operand| operand.each_statement(visit));
    }

    /// Calls `visit` on the immediate subexpressions, leaving out a block's statements.
    pub(crate) fn each_operand<'a>(&'a self, mut visit: impl FnMut(&'a Self)) {
        match self {
            Self::Constant(_) => {}
            Self::Read(cell) => visit(&cell.index),
            Self::Not(value) | Self::Index { value, .. } | Self::Block(_, value) => visit(value),
            Self::Binary(_, a, b, _) => [&**a, b].into_iter().for_each(visit),
            Self::If(a, b, c) => [&**a, b, c].into_iter().for_each(visit),
            Self::All(operands) | Self::Any(operands) => operands.iter().for_each(visit),
        }
    }
}

impl Statement {
    /// Calls `visit` on this statement and on every statement inside it.
    pub(crate) fn each_statement<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        self.expressions().for_each(|expression| expression.each_statement(visit));
        let (first, second): (&[Self], &[Self]) = match self {
            Self::If(_, then, otherwise) => (then, otherwise),
            Self::While(_, body, _) => (body, &[]),
            _ => (&[], &[]),
        };
        first.iter().chain(second).for_each(|statement| statement.each_statement(visit));
    }

    /// The statement's own expressions, in the order of evaluation.
    pub(crate) fn expressions(&self) -> impl DoubleEndedIterator<Item = &Expr> {
        let expressions: [Option<&Expr>; 2] = match self {
            Self::Assign(cell, value) | Self::SetClock(cell, value) => {
                [Some(&cell.index), Some(value)]
            }
            Self::CopyClock { to, from } => [Some(&to.index), Some(&from.index)],
            Self::Evaluate(value) | Self::If(value, ..) | Self::While(value, ..) => {
                [Some(value), None]
            }
            Self::Declare(_) => [None, None],
        };
        expressions.into_iter().flatten()
    }
}

impl Guard {
    pub(crate) fn expressions(&self) -> impl Iterator<Item = &Expr> {
        let tests = self.clocks.iter();
        let operands =
            tests.flat_map(|test| test.when.iter().chain([&*test.clock.index, &test.bound]));
        self.conditions.iter().chain(operands)
    }
}

/// The relation of `b` to `a`, given that of `a` to `b`.
pub(super) fn mirrored(relation: Relation) -> Relation {
    match relation {
        Relation::Less => Relation::Greater,
        Relation::LessOrEqual => Relation::GreaterOrEqual,
        Relation::GreaterOrEqual => Relation::LessOrEqual,
        Relation::Greater => Relation::Less,
        Relation::Equal | Relation::NotEqual => relation,
    }
}

/// The relation that holds exactly when this one does not.
pub(super) fn opposite(relation: Relation) -> Relation {
    match relation {
        Relation::Less => Relation::GreaterOrEqual,
        Relation::LessOrEqual => Relation::Greater,
        Relation::Equal => Relation::NotEqual,
        Relation::NotEqual => Relation::Equal,
        Relation::GreaterOrEqual => Relation::Less,
        Relation::Greater => Relation::LessOrEqual,
    }
}
