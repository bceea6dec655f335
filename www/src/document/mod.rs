//! What the visitor has made, how they look at it, and every change to either.

mod camera;
mod carry;
mod edit;
mod editor;
mod grip;
pub mod keeping;
mod lens;
pub mod link;
mod marks;
mod opening;
mod presets;
mod project;
mod section;
mod snippet;
mod view;
mod work;

pub use camera::{Camera, Frame, Projection};
pub use edit::Edit;
pub use editor::{Built, Contacts, Delivery, Editor, Layer, Notice, Obstacle, Task, Tracing, Wish};
pub use lens::Lens;
pub use marks::{Remark, marks, remarks};
pub use opening::{Opened, open_file};
pub use presets::{Preset, presets};
pub use project::{MOST_COPIES, MOST_SHAPES, Project};
pub use section::{Direction, MOST_TILT, MOST_TURN, Section};
pub use snippet::javascript;
pub use view::{Export, Theme, View};
pub use work::{Role, Work, highest_order};

use serde::{Deserialize, Serialize};

/// All that a link or the autosave holds.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(from = "Stored")]
pub struct Document {
    pub project: Project,
    pub view: View,
}

/// A document of any version. Before version 3 it had one `work` in place of the project.
#[derive(Deserialize)]
struct Stored {
    #[serde(default)]
    project: Project,
    work: Option<Work>,
    #[serde(default)]
    view: View,
}

impl From<Stored> for Document {
    fn from(Stored { project, work, view }: Stored) -> Self {
        Self { project: work.map_or(project, |work| Project::of(vec![work])), view }
    }
}
