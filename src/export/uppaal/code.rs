//! Guards and updates in Uppaal's syntax. What a label cannot hold goes into a function.

use crate::automaton::relation_symbol;
use crate::export::encoding::{initialisation, locals};
use crate::export::names::Scope;
use crate::model::{Cell, Declarations, Expr, Guard, Operator, Statement, Storage};

pub(in crate::export) struct Printer<'a> {
    pub(in crate::export) network: &'a Declarations,
    pub(in crate::export) variables: Vec<String>,
    pub(in crate::export) clocks: Vec<String>,
    /// Names the functions.
    pub(in crate::export) scope: Scope<'static>,
    /// The lines of the functions that the labels so far call.
    pub(in crate::export) functions: Vec<String>,
}

impl Printer<'_> {
    /// Empty if it asks for nothing.
    pub(in crate::export) fn guard(&mut self, guard: &Guard) -> String {
        let mut parts: Vec<_> = guard.conditions.iter().map(|e| self.conjunct(e)).collect();
        for test in &guard.clocks {
            let (clock, bound) = (self.clock(&test.clock), self.operand(&test.bound));
            let constraint = format!("{clock} {} {bound}", relation_symbol(test.relation));
            parts.push(match &test.when {
                Some(condition) => format!("({} imply {constraint})", self.operand(condition)),
                None => constraint,
            });
        }
        parts.join(" && ")
    }

    /// Empty if it does nothing.
    pub(in crate::export) fn update(&mut self, statements: &[Statement]) -> String {
        let parts = statements.iter().map(|statement| self.assignment(statement));
        match parts.collect::<Option<Vec<_>>>() {
            Some(parts) if locals(self.network, statements).is_empty() => parts.join(", "),
            _ => self.call("update", statements, None),
        }
    }

    /// The declaration of an integer or of an array of them.
    pub(super) fn declaration(&self, index: usize) -> String {
        let (variable, name) = (&self.network.variables[index], &self.variables[index]);
        let prefix = if variable.storage == Storage::Constant { "const " } else { "" };
        let head = format!("{prefix}int[{}, {}] {name}", variable.min, variable.max);
        let values: Vec<_> = variable.initial.iter().map(i32::to_string).collect();
        match &values[..] {
            [value] => format!("{head} = {value};"),
            _ => format!("{head}[{}] = {{{}}};", values.len(), values.join(", ")),
        }
    }

    /// Adds a function, and returns a call of it.
    fn call(&mut self, name: &str, body: &[Statement], result: Option<&Expr>) -> String {
        let name = self.scope.fresh(name);
        let kind = result.map_or("void".to_owned(), |_| format!("int[-{0}, {0}]", i32::MAX));
        let mut lines = vec![format!("{kind} {name}() {{")];
        let locals = locals(self.network, body).into_iter();
        lines.extend(locals.map(|local| format!("    {}", self.declaration(local))));
        self.body(body, 4, &mut lines);
        lines.extend(result.map(|result| format!("    return {};", self.expression(result))));
        lines.push("}".to_owned());
        self.functions.extend(lines);
        format!("{name}()")
    }

    fn body(&mut self, statements: &[Statement], indent: usize, lines: &mut Vec<String>) {
        let line = |text: &str| format!("{:indent$}{text}", "");
        for statement in statements {
            match statement {
                Statement::If(condition, then, otherwise) => {
                    lines.push(line(&format!("if ({}) {{", self.expression(condition))));
                    self.body(then, indent + 4, lines);
                    if !otherwise.is_empty() {
                        lines.push(line("} else {"));
                        self.body(otherwise, indent + 4, lines);
                    }
                    lines.push(line("}"));
                }
                Statement::While(condition, body, _) => {
                    lines.push(line(&format!("while ({}) {{", self.expression(condition))));
                    self.body(body, indent + 4, lines);
                    lines.push(line("}"));
                }
                Statement::Declare(variable) => {
                    self.body(&initialisation(self.network, *variable), indent, lines);
                }
                _ => lines.extend(self.assignment(statement).map(|text| line(&(text + ";")))),
            }
        }
    }

    fn assignment(&mut self, statement: &Statement) -> Option<String> {
        let (left, right) = match statement {
            Statement::Assign(cell, value) => (self.integer(cell), self.expression(value)),
            Statement::SetClock(cell, value) => (self.clock(cell), self.expression(value)),
            Statement::CopyClock { to, from } => (self.clock(to), self.clock(from)),
            _ => return None,
        };
        Some(format!("{left} = {right}"))
    }

    fn expression(&mut self, expression: &Expr) -> String {
        match expression {
            Expr::Constant(value) => value.to_string(),
            Expr::Read(cell) => self.integer(cell),
            Expr::Index { value, .. } => self.expression(value),
            Expr::Not(operand) => format!("!{}", self.operand(operand)),
            Expr::Binary(operator, left, right, _) => {
                format!("{} {} {}", self.operand(left), symbol(*operator), self.operand(right))
            }
            Expr::All(operands) => self.junction(operands, " && ", "true"),
            Expr::Any(operands) => self.junction(operands, " || ", "false"),
            Expr::If(condition, then, otherwise) => {
                let condition = self.conjunct(condition);
                format!("{condition} ? {} : {}", self.operand(then), self.operand(otherwise))
            }
            Expr::Block(body, result) => self.call("value", body, Some(result)),
        }
    }

    /// Its value is 0 or 1, even with one operand.
    fn junction(&mut self, operands: &[Expr], operator: &str, empty: &str) -> String {
        match operands {
            [] => empty.to_owned(),
            [only @ Expr::Binary(Operator::Compare(_), ..)] => self.expression(only),
            [only] => format!("{} != 0", self.operand(only)),
            _ => operands.iter().map(|e| self.conjunct(e)).collect::<Vec<_>>().join(operator),
        }
    }

    /// It binds tighter than `&&`.
    fn conjunct(&mut self, expression: &Expr) -> String {
        match expression {
            Expr::Binary(Operator::Compare(_), ..) | Expr::Not(_) => self.expression(expression),
            _ => self.operand(expression),
        }
    }

    /// It binds tighter than any operator.
    fn operand(&mut self, expression: &Expr) -> String {
        let text = self.expression(expression);
        let is_simple = matches!(expression, Expr::Constant(0..) | Expr::Read(_) | Expr::Block(..));
        if is_simple { text } else { format!("({text})") }
    }

    fn integer(&mut self, cell: &Cell) -> String {
        let index = self.index(self.network.variables[cell.array].initial.len(), cell);
        self.variables[cell.array].clone() + &index
    }

    fn clock(&mut self, cell: &Cell) -> String {
        let index = self.index(self.network.clocks[cell.array].elements.len(), cell);
        self.clocks[cell.array].clone() + &index
    }

    fn index(&mut self, size: usize, cell: &Cell) -> String {
        if size == 1 { String::new() } else { format!("[{}]", self.expression(&cell.index)) }
    }
}

fn symbol(operator: Operator) -> &'static str {
    match operator {
        Operator::Add => "+",
        Operator::Subtract => "-",
        Operator::Multiply => "*",
        Operator::Divide => "/",
        Operator::Remainder => "%",
        Operator::Minimum => "<?",
        Operator::Maximum => ">?",
        Operator::BitAnd => "&",
        Operator::BitOr => "|",
        Operator::BitXor => "^",
        Operator::ShiftLeft => "<<",
        Operator::ShiftRight => ">>",
        Operator::Compare(relation) => relation_symbol(relation),
    }
}
