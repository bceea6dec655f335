//! Jobs and answers as bytes, between the page and its worker. Both run the same wasm, so there are no versions.

use super::{Answer, Job, Problem, Workshop};
use harmonet::Shape;
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

pub fn question(job: &Job) -> Vec<u8> {
    postcard::to_allocvec(job).unwrap_or_default()
}

pub fn reply(workshop: &mut Workshop, question: &[u8]) -> Vec<u8> {
    postcard::from_bytes(question).and_then(|job| postcard::to_allocvec(&workshop.run(&job))).unwrap_or_default()
}

/// No bytes stand for a worker that broke down.
pub fn answer(reply: &[u8]) -> Answer {
    postcard::from_bytes(reply)
        .unwrap_or_else(|_| Answer::Failed(Problem::new("the work broke off, perhaps for lack of memory")))
}

/// A list of numbers as one block of bytes, which is many times as quick as one by one.
pub(super) mod block {
    use super::*;
    use bytemuck::Pod;

    pub fn serialize<T: Pod, S: Serializer>(numbers: &[T], out: S) -> Result<S::Ok, S::Error> {
        out.serialize_bytes(bytemuck::cast_slice(numbers))
    }

    pub fn deserialize<'de, T: Pod, D: Deserializer<'de>>(input: D) -> Result<Vec<T>, D::Error> {
        <&[u8]>::deserialize(input).map(bytemuck::pod_collect_to_vec)
    }
}

/// A shape that can be sent.
#[derive(Clone, Debug, PartialEq)]
pub struct Sent(pub Shape);

impl std::ops::Deref for Sent {
    type Target = Shape;

    fn deref(&self) -> &Shape {
        &self.0
    }
}

/// The JSON carries the axes and the deviation, over a net of zeros: real coordinates are slow to print and to read.
#[derive(Serialize, Deserialize)]
struct Parcel {
    json: String,
    #[serde(with = "block")]
    points: Vec<f64>,
    #[serde(with = "block")]
    weights: Vec<f64>,
}

impl Serialize for Sent {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let zeros = vec![0.0; self.points().len() / self.dimension()];
        let json = self.with_points(zeros, None).map_err(serde::ser::Error::custom)?.to_json();
        Parcel { json, points: self.points().to_vec(), weights: self.weights().unwrap_or_default().to_vec() }
            .serialize(out)
    }
}

impl<'de> Deserialize<'de> for Sent {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        let Parcel { json, points, weights } = Parcel::deserialize(input)?;
        let weights = Some(weights).filter(|weights| !weights.is_empty());
        Shape::from_json(json).and_then(|empty| empty.with_points(points, weights)).map(Self).map_err(D::Error::custom)
    }
}
