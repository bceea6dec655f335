//! What each name stands for.

use super::names::{canonical, is_customary_variable};
use super::parser::parse;
use super::statements::{Definition, too_deep};
use super::token::{Bracket, Symbol};
use super::unreadable;
use crate::error::{Result, error};
use crate::formula::tree::{Child, Id, Operation, Span, Tree, Variables};
use crate::limits::{Budget, MAX_NESTING};
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

/// A helper's parameters, by canonical name, with their values in one call.
pub(super) type Bindings = [(String, Id)];

struct Entry {
    definition: Rc<Definition>,
    value: Option<Id>,
    being_read: bool,
}

pub(super) struct Scope {
    pub tree: Tree,
    pub nesting: usize,
    /// As first spelled, in the order met.
    pub variables: Vec<String>,
    /// Names that a range or a list of parameters makes variables.
    declared: HashSet<String>,
    entries: HashMap<String, Entry>,
    budget: Budget,
}

impl Scope {
    pub fn new(definitions: &[Rc<Definition>], declared: HashSet<String>, angle_unit: f64) -> Result<Self> {
        let mut entries = HashMap::new();
        for definition in definitions {
            let entry = Entry { definition: definition.clone(), value: None, being_read: false };
            if entries.insert(canonical(&definition.name), entry).is_some() {
                return Err(unreadable!(
                    definition.span,
                    "{} is defined twice: give the second another name",
                    definition.name
                ));
            }
        }
        let (tree, budget) =
            (Tree { nodes: Vec::new(), angle_unit }, Budget::new(2_000_000, "writing out the helpers"));
        Ok(Self { tree, nesting: 0, variables: Vec::new(), declared, entries, budget })
    }

    pub fn is_defined(&self, name: &str) -> bool {
        self.entries.contains_key(&canonical(name))
    }

    pub fn takes_arguments(&self, name: &str) -> bool {
        self.entries.get(&canonical(name)).is_some_and(|entry| !entry.definition.parameters.is_empty())
    }

    /// Whether a node is made of digits and π alone.
    pub fn is_plain_number(&self, id: Id) -> bool {
        match &self.tree[id].operation {
            Operation::Named(name) => name == "π",
            _ => {
                self.tree[id].constant.is_some()
                    && self.tree[id].children.iter().all(|child| self.is_plain_number(child.id))
            }
        }
    }

    /// π, e or the degree sign.
    pub fn builtin(&mut self, name: &str, span: Span) -> Result<Id> {
        let value = match name {
            "π" => std::f64::consts::PI,
            "e" => std::f64::consts::E,
            _ => 1f64.to_radians() / self.tree.angle_unit,
        };
        let number = self.tree.add(Operation::Number(value), Vec::new(), span.clone())?;
        // Where a definition hides the name, only the number says what is meant.
        if self.is_defined(name) || self.declared.contains(name) {
            return Ok(number);
        }
        self.tree.add(Operation::Named(name.into()), vec![number.into()], span)
    }

    /// The number of a variable, which it gets when first met.
    pub fn variable(&mut self, name: &str, span: &Span) -> Result<usize> {
        let key = canonical(name);
        if let Some(known) = self.variables.iter().position(|known| canonical(known) == key) {
            return Ok(known);
        }
        if self.variables.len() == Variables::BITS as usize {
            return Err(error!(Limit, "the formula has too many variables").with_span(Some(span.clone())));
        }
        self.variables.push(name.into());
        Ok(self.variables.len() - 1)
    }

    /// A name that stands alone. `next` is what follows it.
    pub fn value(&mut self, name: &str, span: Span, next: Option<&Symbol>) -> Result<Id> {
        let key = canonical(name);
        if self.entries.contains_key(&key) {
            let value = self.body(name, &span)?;
            return self.tree.add(Operation::Named(name.into()), vec![value.into()], span);
        }
        if self.declared.contains(&key) || is_customary_variable(name) {
            let variable = self.variable(name, &span)?;
            return self.tree.add(Operation::Variable(variable), Vec::new(), span);
        }
        match key.as_str() {
            "π" | "e" => self.builtin(&key, span),
            "E" if next == Some(&Symbol::Power) => self.builtin("e", span),
            "linspace" | "arange" => {
                Err(unreadable!(span, "a range must stand alone with both its ends, as in t = {name}(0, 2pi)"))
            }
            _ if key.chars().count() > 2
                && !key.contains('_')
                && matches!(next, Some(Symbol::Open(Bracket::Round | Bracket::Square))) =>
            {
                Err(unreadable!(span, "{name} is not a known function: define it first, as in {name}(x) = x^2"))
            }
            _ => Err(unreadable!(
                span,
                "{name} has no value: add a line such as {name} = 1, or {name} in [0, 1] to make it a variable"
            )
            .with_undefined_name(name)),
        }
    }

    /// A definition's right side, in which parameters mean what their names mean outside.
    pub fn body(&mut self, name: &str, span: &Span) -> Result<Id> {
        let key = canonical(name);
        if let Some(value) = self.entries[&key].value {
            return Ok(value);
        }
        let value = self.expand(name, &[], span)?;
        self.entries.entry(key).and_modify(|entry| entry.value = Some(value));
        Ok(value)
    }

    pub fn call(&mut self, name: &str, arguments: Vec<Id>, span: Span) -> Result<Id> {
        let parameters = &self.entries[&canonical(name)].definition.parameters;
        if parameters.len() != arguments.len() {
            return Err(unreadable!(
                span,
                "{name} is defined with {} in brackets, not {}",
                parameters.len(),
                arguments.len()
            ));
        }
        let bindings: Vec<(String, Id)> =
            parameters.iter().map(|parameter| canonical(parameter)).zip(arguments.iter().copied()).collect();
        let value = self.expand(name, &bindings, &span)?;
        self.tree.add(
            Operation::Named(name.into()),
            arguments.into_iter().chain([value]).map(Child::from).collect(),
            span,
        )
    }

    /// A definition's right side with its parameters left as names, to be shown.
    pub fn template(&mut self, definition: &Definition) -> Result<Id> {
        if definition.parameters.is_empty() {
            return self.body(&definition.name, &definition.span);
        }
        let mut bindings = Vec::new();
        for parameter in &definition.parameters {
            let id = self.tree.add(Operation::Placeholder(parameter.clone()), Vec::new(), definition.span.clone())?;
            bindings.push((canonical(parameter), id));
        }
        self.expand(&definition.name, &bindings, &definition.span)
    }

    fn expand(&mut self, name: &str, bindings: &Bindings, span: &Span) -> Result<Id> {
        let key = canonical(name);
        let definition = self.entries[&key].definition.clone();
        if self.entries[&key].being_read {
            return Err(unreadable!(span, "{name} is defined by itself: give one of the two another name"));
        }
        // The outermost definition is a line of its own, and nests in nothing.
        let nests = usize::from(*span != definition.span);
        if self.nesting + nests > MAX_NESTING {
            return Err(too_deep(span));
        }
        self.budget.spend(definition.body.len() * (1 + bindings.len() / 4))?;
        self.entries.entry(key.clone()).and_modify(|entry| entry.being_read = true);
        self.nesting += nests;
        let value = parse(self, &definition.body, bindings)?;
        self.nesting -= nests;
        self.entries.entry(key).and_modify(|entry| entry.being_read = false);
        Ok(value)
    }
}
