//! What is known of integer expressions without running the model.
//!
//! A variable only ever holds its initial value or one that was assigned to it. So if the ranges
//! are sound, then so are those got by evaluating every assignment over them, and a few rounds
//! that start from the declared ranges narrow a plain `int` to the constants it is given.

use num_integer::gcd;

use super::code::{Cell, Expr, Guard, Operator, Statement};
use super::declarations::{Declarations, Storage};

const ROUNDS: usize = 4;

/// The least and the greatest value, both within 32 bits.
pub(super) type Range = (i64, i64);

const ANY: Range = (i32::MIN as i64, i32::MAX as i64);

pub(super) struct Ranges<'a> {
    declarations: &'a Declarations,
    variables: Vec<Range>,
}

impl<'a> Ranges<'a> {
    pub(super) fn new(declarations: &'a Declarations) -> Self {
        let declared = declarations.variables.iter().map(|v| (v.min.into(), v.max.into()));
        let mut ranges = Self { declarations, variables: declared.collect() };
        let initial =
            declarations.variables.iter().map(|v| hull(v.initial.iter().map(|&n| n.into())));
        let initial: Vec<Range> = initial.collect();
        for _ in 0..ROUNDS {
            let mut next = initial.clone();
            each_statement(declarations, |statement| {
                if let Statement::Assign(cell, value) = statement {
                    let (min, max) = clamp(ranges.of(value), ranges.variables[cell.array]);
                    next[cell.array] = hull([min, max, next[cell.array].0, next[cell.array].1]);
                }
            });
            ranges.variables = next;
        }
        ranges
    }

    /// Holds every value that `expression` can have without an error.
    pub(super) fn of(&self, expression: &Expr) -> Range {
        match expression {
            Expr::Constant(value) => (*value, *value),
            Expr::Read(cell) => self.variables[cell.array],
            Expr::Not(_) | Expr::All(_) | Expr::Any(_) => (0, 1),
            Expr::Binary(operator, left, right, _) => {
                clamp(apply(*operator, self.of(left), self.of(right)), ANY)
            }
            Expr::If(_, then, otherwise) => {
                let ((a, b), (c, d)) = (self.of(then), self.of(otherwise));
                hull([a, b, c, d])
            }
            Expr::Index { value, min, max, .. } => clamp(self.of(value), (*min, *max)),
            Expr::Block(_, result) => self.of(result),
        }
    }

    /// The elements of its array that a clock's cell can stand for.
    pub(super) fn elements(&self, clock: &Cell) -> std::ops::Range<usize> {
        let size = self.declarations.clocks[clock.array].elements.len();
        let (min, max) = clamp(self.of(&clock.index), (0, size as i64 - 1));
        min as usize..max as usize + 1
    }

    /// Divides every value that is compared with or assigned to a clock.
    pub(super) fn clock_gcd(&self) -> i64 {
        self.clock_operands().into_iter().map(|operand| self.divisor(operand)).fold(0, gcd)
    }

    /// No value that is compared with or assigned to a clock is larger.
    pub(super) fn max_clock_constant(&self) -> i64 {
        self.clock_operands().into_iter().map(|operand| self.of(operand).1).fold(0, i64::max)
    }

    fn clock_operands(&self) -> Vec<&Expr> {
        let tests = guards(self.declarations).flat_map(|guard| &guard.clocks);
        let mut operands: Vec<_> = tests.map(|test| &test.bound).collect();
        each_statement(self.declarations, |statement| {
            if let Statement::SetClock(_, value) = statement {
                operands.push(value);
            }
        });
        operands
    }

    /// Divides every value of `expression`.
    fn divisor(&self, expression: &Expr) -> i64 {
        match expression {
            Expr::Read(cell)
                if self.declarations.variables[cell.array].storage == Storage::Constant =>
            {
                let table = &self.declarations.variables[cell.array].initial;
                table.iter().map(|&value| i64::from(value)).fold(0, gcd)
            }
            Expr::If(_, a, b) | Expr::Binary(Operator::Add | Operator::Subtract, a, b, _) => {
                gcd(self.divisor(a), self.divisor(b))
            }
            Expr::Binary(Operator::Multiply, a, b, _) => {
                self.divisor(a).checked_mul(self.divisor(b)).unwrap_or(1)
            }
            _ => match self.of(expression) {
                (min, max) if min == max => min.abs(),
                _ => 1,
            },
        }
    }
}

fn apply(operator: Operator, (a, b): Range, (c, d): Range) -> Range {
    let largest = a.abs().max(b.abs());
    match operator {
        Operator::Add => (a + c, b + d),
        Operator::Subtract => (a - d, b - c),
        Operator::Multiply => hull([a * c, a * d, b * c, b * d]),
        Operator::Divide if c > 0 => hull([a / c, a / d, b / c, b / d]),
        Operator::Divide | Operator::ShiftRight => (-largest, largest),
        Operator::Remainder => {
            let most = largest.min(c.abs().max(d.abs()).max(1) - 1);
            (if a < 0 { -most } else { 0 }, most)
        }
        Operator::Minimum => (a.min(c), b.min(d)),
        Operator::Maximum => (a.max(c), b.max(d)),
        Operator::BitAnd | Operator::BitOr | Operator::BitXor if a >= 0 && c >= 0 => (0, b + d),
        Operator::ShiftLeft if a >= 0 => (0, b << d.clamp(0, 31)),
        Operator::BitAnd | Operator::BitOr | Operator::BitXor | Operator::ShiftLeft => ANY,
        Operator::Compare(_) => (0, 1),
    }
}

fn hull(values: impl IntoIterator<Item = i64>) -> Range {
    values.into_iter().fold((i64::MAX, i64::MIN), |(min, max), n| (min.min(n), max.max(n)))
}

fn clamp((a, b): Range, (min, max): Range) -> Range {
    (a.clamp(min, max), b.clamp(min, max))
}

fn guards(declarations: &Declarations) -> impl Iterator<Item = &Guard> {
    declarations.processes.iter().flat_map(|process| {
        let invariants = process.locations.iter().map(|location| &location.invariant);
        invariants.chain(process.edges.iter().map(|edge| &edge.guard))
    })
}

fn each_statement<'a>(declarations: &'a Declarations, mut visit: impl FnMut(&'a Statement)) {
    for expression in guards(declarations).flat_map(Guard::expressions) {
        expression.each_statement(&mut visit);
    }
    for edge in declarations.processes.iter().flat_map(|process| &process.edges) {
        edge.update.iter().for_each(|statement| statement.each_statement(&mut visit));
    }
}
