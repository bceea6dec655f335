use crate::jobs::{Part, Recipe};
use harmonet::{Axis, Kind, Shape};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// A name that is made from a formula is cut after this many letters.
const NAME_LENGTH: usize = 28;

/// One shape of a project.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Work {
    /// Stays the same while other shapes come and go.
    pub id: u32,
    pub title: String,
    /// What an example shows.
    pub about: String,
    /// The last formula that gave a shape. Its text is empty for a free-form net.
    pub recipe: Recipe,
    /// What has been typed since, until that gives one.
    pub draft: Option<Recipe>,
    /// Whether the draft only has other numbers, so that α, the order and dragged points carry over.
    pub is_tuning: bool,
    /// For each axis of a formula, an α other than its own.
    pub alphas: Vec<Option<f64>>,
    /// A free-form or dragged net, which then stands in for the formula.
    #[serde(serialize_with = "write_net", deserialize_with = "read_net")]
    pub net: Option<Shape>,
    /// For each axis, by how much the order is elevated. The net below is kept, so it can come back.
    pub raised: Vec<usize>,
    /// As 0xRRGGBB. `None` follows the theme.
    pub colour: Option<u32>,
    pub is_hidden: bool,
    pub part: Part,
    pub role: Role,
    /// How many more of a hole stand at equal angles about the origin.
    pub repeats: usize,
}

/// What a curve is to the shape with this id.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Role {
    #[default]
    Own,
    Hole(u32),
    Profile(u32),
}

fn write_net<S: Serializer>(net: &Option<Shape>, out: S) -> Result<S::Ok, S::Error> {
    net.as_ref().map(Shape::to_json).serialize(out)
}

fn read_net<'de, D: Deserializer<'de>>(input: D) -> Result<Option<Shape>, D::Error> {
    Option::<String>::deserialize(input)?
        .map(|json| Shape::from_json(json).map_err(serde::de::Error::custom))
        .transpose()
}

impl Work {
    pub fn new(title: &str, text: &str) -> Self {
        Self { title: title.into(), recipe: Recipe::new(text), ..Self::default() }
    }

    /// What the formula box holds.
    pub fn shown_recipe(&self) -> &Recipe {
        self.draft.as_ref().unwrap_or(&self.recipe)
    }

    /// The title, or else the first line of the formula that sets no constant.
    pub fn name(&self) -> String {
        let sets_constant =
            |line: &str| line.split(['=', '#']).nth(1).is_some_and(|value| value.trim().parse::<f64>().is_ok());
        let mut lines = self.shown_recipe().text.split(['\n', ';']).map(str::trim);
        match lines.find(|line| !line.is_empty() && !line.starts_with('#') && !sets_constant(line)) {
            _ if !self.title.is_empty() => self.title.clone(),
            Some(line) if line.chars().count() > NAME_LENGTH => line.chars().take(NAME_LENGTH).chain(['…']).collect(),
            line => line.unwrap_or("Shape").into(),
        }
    }

    /// Another formula altogether keeps the visitor's options, but not what belonged to an example.
    pub(super) fn type_in(&mut self, text: String) {
        // A slip that is taken back costs no dragged points.
        if text == self.recipe.text && self.draft.take().is_some() {
            self.is_tuning = false;
            return;
        }
        let old = self.shown_recipe();
        let same_start = old.text.bytes().zip(text.bytes()).take_while(|(a, b)| a == b).count();
        let same_end = old.text.bytes().rev().zip(text.bytes().rev()).take_while(|(a, b)| a == b).count();
        let is_other = 2 * (same_start + same_end) < old.text.len().max(1);
        self.draft = Some(Recipe { one_piece: old.one_piece && !is_other, ..old.with_text(text) });
        self.is_tuning = false;
        if is_other && self.role == Role::Own {
            self.title.clear();
            if !std::mem::take(&mut self.about).is_empty() {
                self.part = Part::default();
            }
        }
    }

    /// The same formula with other numbers or options.
    pub(super) fn tune(&mut self, recipe: Recipe) {
        self.is_tuning |= self.draft.is_none();
        self.draft = Some(recipe);
    }

    /// The net holds any elevation from here on.
    pub(super) fn set_net(&mut self, net: Shape) {
        self.net = Some(net);
        self.raised.clear();
    }
}

/// The library's limit.
pub fn highest_order(axis: &Axis) -> usize {
    if axis.kind() == Kind::Mixed { 24 } else { 256 }
}
