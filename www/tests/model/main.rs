//! The playground with no browser.

mod contacts;
mod drawing;
mod editing;
mod keeping;
mod links;
mod opening;
mod parts;
mod support;
mod typing;
