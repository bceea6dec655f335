use serde::{Deserialize, Serialize};

/// A formula with its options.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Recipe {
    pub text: String,
    pub degrees: bool,
    /// Without one, what cannot be exact gets a tolerance that suits its size.
    pub tolerance: Option<f64>,
    /// One piece, as in the paper, wherever the range allows it.
    pub one_piece: bool,
    /// Whether axes may be mixed. Links of version 1 lack it, and so keep their shapes until they are edited.
    pub mixed: bool,
    /// For variables that need a range and have none in the text.
    pub ranges: Vec<Interval>,
}

/// The range of one variable.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Interval {
    pub name: String,
    pub ends: [f64; 2],
    /// Chosen by the playground, and not typed.
    pub is_guess: bool,
}

impl Recipe {
    pub fn new(text: &str) -> Self {
        Self::default().with_text(text.into())
    }

    /// The same options for text that has just been written.
    pub fn with_text(&self, text: String) -> Self {
        Self { text, mixed: true, ranges: self.ranges.iter().filter(|own| !own.is_guess).cloned().collect(), ..*self }
    }
}
