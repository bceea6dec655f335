use harmonet::Shape;
use playground_model::document::{Delivery, Edit, Editor, Obstacle, Wish, keeping, presets};
use playground_model::jobs::{Workshop, wire};

pub trait Driven {
    /// Does every job by way of its bytes, as the worker does.
    fn finish(&mut self);
    /// Makes an edit, and waits for all that follows from it.
    fn change(&mut self, edit: Edit);
    fn net(&self) -> &Shape;
}

impl Driven for Editor {
    fn finish(&mut self) {
        let mut workshop = Workshop::default();
        while let Some(task) = self.task() {
            let answer = wire::answer(&wire::reply(&mut workshop, &wire::question(&task.job)));
            self.accept(task, answer);
        }
    }

    fn change(&mut self, edit: Edit) {
        self.apply(edit).unwrap();
        if self.is_moving() {
            self.end_gesture();
        }
        self.finish();
    }

    fn net(&self) -> &Shape {
        self.shape().unwrap()
    }
}

pub fn measure(editor: &mut Editor) {
    while let Some(task) = editor.idle_task() {
        let answer = Workshop::default().run(&task.job);
        editor.accept(task, answer);
    }
}

fn finished(mut editor: Editor) -> Editor {
    editor.finish();
    editor
}

pub fn first() -> Editor {
    finished(Editor::first())
}

pub fn reopened(link: &str) -> Editor {
    finished(keeping::open(link).unwrap())
}

pub fn opened(name: &str) -> Editor {
    finished(Editor::introduce(presets().into_iter().find(|preset| preset.name == name).unwrap().project))
}

pub fn typed(text: &str) -> Editor {
    let mut editor = first();
    editor.change(Edit::Type(text.into()));
    editor.end_gesture();
    editor
}

pub fn drag(editor: &mut Editor, index: usize) {
    editor.change_view(|view| view.selection = Some(index));
    let from = editor.selected_point().unwrap().to_vec();
    for share in [0.5, 1.0] {
        editor.apply(Edit::Move(from.iter().zip([0.3, -0.2, 0.4]).map(|(x, by)| x + share * by).collect())).unwrap();
    }
    editor.end_gesture();
    assert_eq!(editor.selected_point().unwrap()[0], from[0] + 0.3);
}

pub fn ask(editor: &mut Editor, wish: Wish) -> Result<(String, Vec<u8>), Obstacle> {
    editor.wish(wish);
    editor.finish();
    match editor.take_delivery().unwrap() {
        Delivery::File { name, file } => Ok((name, file.bytes)),
        Delivery::Obstacle(obstacle) => Err(obstacle),
    }
}

pub fn gap(a: &[f64], b: &[f64]) -> f64 {
    assert_eq!(a.len(), b.len());
    a.iter().zip(b).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max)
}
