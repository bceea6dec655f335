//! The statements of the text, with what the caller sets over them.

use super::dialect::Dialect;
use super::error::unreadable;
use super::lex::tokenize;
use super::note::Notes;
use super::source::{Part, Source, Value};
use super::statements::{Commas, Definition, Origin, Range, Statements, expression, statements, with_decimal_commas};
use super::token::{Symbol, Token};
use crate::collect::{Collect, Push};
use crate::error::{Result, error, require, require_finite};
use crate::expression::{Arena, NameSet, Span};
use crate::limits::MAX_AXES;

pub(super) struct Gathered<'a> {
    pub statements: Statements<'a>,
    /// Whether the last coordinate is in fact the denominator.
    pub has_denominator: bool,
    /// The line `t = 0` by which NX names its parameter.
    pub law_parameter: Option<Span>,
}

pub(super) fn gather<'a>(
    arena: &'a Arena<'a>,
    source: &'a Source,
    dialect: Dialect,
    commas: Commas,
    ignores_capitals: bool,
    notes: &'a Notes,
) -> Result<Gathered<'a>> {
    let text = source.text.as_str();
    let tokens = |span: Span| {
        let tokens = expression(arena, &tokenize(arena, text, span, dialect, Some(notes)))?;
        if tokens.is_empty() { Err(unreadable!(span, "this is empty")) } else { Ok(tokens) }
    };
    let value = |value: &Value| match *value {
        Value::Text(span) => tokens(span),
        Value::Number(number, span) => {
            require_finite(&[number], "a constant or the end of a range")?;
            let sign = if number < 0.0 { arena.token(Symbol::Minus, span) } else { &[] };
            Ok(arena.concat(&[sign, arena.token(Symbol::Number(number.abs()), span)]))
        }
    };
    let name = |span: Span| match tokenize(arena, text, span, Dialect::Plain, Some(notes))[..] {
        [Token { symbol: Symbol::Word(name), .. }] => Ok(name),
        _ => Err(error!(Argument, "\"{}\" is not a name: use letters, then digits or an underscore", &text[span])),
    };
    let mut all = Gathered { statements: Statements::default(), has_denominator: false, law_parameter: None };
    let (mut ranges, mut constants) = (Vec::new(), Vec::new());
    for part in &source.parts {
        match *part {
            Part::Text(span) => {
                let mut tokens =
                    with_decimal_commas(&tokenize(arena, text, span, dialect, Some(notes)), text, commas, notes);
                if ignores_capitals {
                    in_small_letters(arena, &mut tokens, notes);
                }
                all.statements = statements(arena, &tokens, dialect, notes)?;
                all.law_parameter = take_law_parameter(&mut all.statements);
            }
            Part::Coordinate(span) => {
                all.statements.coordinates.push(tokens(span)?);
                all.statements.has_tuple = true;
            }
            Part::Denominator(span) => {
                require!(
                    !source.is_text(),
                    Argument,
                    "a formula given as text takes no separate denominator: divide in the text"
                );
                all.statements.coordinates.push(tokens(span)?);
                all.has_denominator = true;
            }
            Part::Constant(span, ref body) => {
                constants.push_one(Definition::new(name(span)?, span, value(body)?, Origin::Caller))
            }
            Part::Range(span, [ref start, ref end]) => {
                ranges.push_one(Range::new(name(span)?, span, [value(start)?, value(end)?]))
            }
        }
    }
    override_text(&mut all.statements, &constants, &ranges, notes)?;
    Ok(all)
}

/// Writes Creo's own names in small letters, where the text does not also have them so.
fn in_small_letters<'a>(arena: &'a Arena<'a>, tokens: &mut [Token<'a>], notes: &Notes) {
    for small in ["t", "r", "rho", "theta", "phi"] {
        let first = tokens.iter().find(|token| token.is_any(small));
        let Some(first) = first.filter(|_| !tokens.iter().any(|token| token.is(small))) else { continue };
        notes.assumed(first.span, format_args!("this is read as {small}, since capitals make no difference in Creo"));
        let symbol = Symbol::Word(arena.name(small));
        tokens.iter_mut().filter(|token| token.is_any(small)).for_each(|token| token.symbol = symbol);
    }
}

/// A law curve of NX has `xt` and `yt`, and sets t to any number, which the program then runs from 0 to 1.
fn take_law_parameter<'a>(statements: &mut Statements<'a>) -> Option<Span> {
    let has = |name: &str| statements.definitions.iter().any(|own| own.name.is_any(name));
    let is_dummy = |own: &Definition| {
        own.name.is("t") && matches!(own.body[..], [Token { symbol: Symbol::Number(0.0..=1.0), .. }])
    };
    let place = statements.definitions.iter().position(is_dummy).filter(|_| has("xt") && has("yt"))?;
    Some(statements.definitions.remove(place).whole)
}

/// What the caller sets replaces what the text says of the same name.
fn override_text<'a>(
    statements: &mut Statements<'a>,
    constants: &[Definition<'a>],
    ranges: &[Range<'a>],
    notes: &Notes,
) -> Result<()> {
    require!(ranges.len() <= 2 * MAX_AXES, Limit, "a shape has at most {MAX_AXES} axes");
    let mut set = NameSet::default();
    ranges.iter().for_each(|range| set.extend(&[range.name]));
    let mut fixed = NameSet::default();
    constants.iter().for_each(|constant| fixed.extend(&[constant.name]));
    statements.ranges.retain(|range| {
        let is_fixed = fixed.contains(range.name) && !set.contains(range.name);
        if is_fixed {
            notes.unused(range.span, format_args!("the options set {} in its place", range.name));
        }
        !is_fixed
    });
    let mut replaces_all = true;
    for range in &statements.ranges {
        match set.contains(range.name) {
            true => notes.unused(range.span, "the options set another range in its place"),
            false => replaces_all = false,
        }
    }
    if replaces_all {
        statements.ranges.clear();
    }
    for &range in ranges {
        match statements.ranges.iter_mut().find(|known| known.name.is_same(range.name)) {
            Some(known) => *known = range,
            None => statements.ranges.push_one(range),
        }
    }
    // Of two constants with one name, the later counts.
    let mut definitions = constants.iter().rev().filter(|constant| set.insert(constant.name)).copied().collect_vec();
    definitions.reverse();
    for own in &statements.definitions {
        match set.contains(own.name) {
            true => notes.unused(own.whole, format_args!("the options set {} in its place", own.written)),
            false => definitions.push_one(*own),
        }
    }
    statements.definitions = definitions;
    Ok(())
}
