//! Reading JSON into fields that are then taken by name.
//!
//! A derived `Deserialize` would take several times the wasm.

use super::json_syntax::{Value, parse};
use crate::collect::Collect;
use crate::error::{Error, Result, error, require};

pub(super) struct Object(Vec<(String, Value)>);

fn is_not(name: &str, expected: &str) -> Error {
    error!(Format, "field `{name}` is not {expected}")
}

impl Object {
    pub fn parse(text: &str) -> Result<Self> {
        let value = parse(text)?;
        if let Value::Object(fields) = value { Ok(Self(fields)) } else { Err(error!(Format, "it is not an object")) }
    }

    /// Whether the field is there, and not null.
    pub fn has(&self, name: &str) -> bool {
        self.0.iter().any(|(own, value)| own == name && !matches!(value, Value::Null))
    }

    fn field(&mut self, name: &str) -> Result<&mut Value> {
        let mut found = None;
        for (own, value) in &mut self.0 {
            require!(own != name || found.replace(value).is_none(), Format, "duplicate field `{name}`");
        }
        found.ok_or_else(|| error!(Format, "missing field `{name}`"))
    }

    /// Refuses a field that is missing.
    pub fn is_null(&mut self, name: &str) -> Result<bool> {
        Ok(matches!(self.field(name)?, Value::Null))
    }

    pub fn text(&mut self, name: &str) -> Result<&str> {
        if let Value::Text(text) = self.field(name)? { Ok(text) } else { Err(is_not(name, "a string")) }
    }

    pub fn number(&mut self, name: &str) -> Result<f64> {
        if let Value::Number(number) = self.field(name)? { Ok(*number) } else { Err(is_not(name, "a number")) }
    }

    /// JSON has one kind of number, so another program may have written 3 as 3.0.
    pub fn count(&mut self, name: &str) -> Result<usize> {
        let number = self.number(name)?;
        if f64::from(number as u32) == number { Ok(number as usize) } else { Err(is_not(name, "a count")) }
    }

    pub fn take_numbers(&mut self, name: &str) -> Result<Vec<f64>> {
        match self.field(name)? {
            Value::List { numbers, others } if others.is_empty() => Ok(std::mem::take(numbers)),
            _ => Err(is_not(name, "a list of numbers")),
        }
    }

    pub fn pairs(&mut self, name: &str) -> Result<Vec<[f64; 2]>> {
        let refusal = || is_not(name, "a list of pairs of numbers");
        let pair = |item: &Value| match item {
            Value::List { numbers, others } if others.is_empty() => numbers[..].try_into().map_err(|_| refusal()),
            _ => Err(refusal()),
        };
        match self.field(name)? {
            Value::List { numbers, others } if numbers.is_empty() => others.iter().map(pair).try_collect_vec(),
            _ => Err(refusal()),
        }
    }

    pub fn each_object<T>(&mut self, name: &str, read: fn(&mut Object) -> Result<T>) -> Result<Vec<T>> {
        let refusal = || is_not(name, "a list of objects");
        let items = match self.field(name)? {
            Value::List { numbers, others } if numbers.is_empty() => others,
            _ => return Err(refusal()),
        };
        let mut all = Vec::new();
        for item in items {
            let Value::Object(fields) = item else { return Err(refusal()) };
            all.push(read(&mut Self(std::mem::take(fields)))?);
        }
        Ok(all)
    }
}
