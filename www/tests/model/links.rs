//! Links of every version.

use crate::support::*;
use harmonet::Kind;
use playground_model::document::{
    Camera, Direction, Document, Edit, Editor, Lens, Project, Role, Theme, Tracing, View, Work, javascript, link,
};

#[test]
fn a_link_holds_the_whole_document() {
    let mut editor = opened("dupin-cyclide");
    drag(&mut editor, 12);
    editor.change(Edit::Order(0, 3));
    editor.change(Edit::Type("x = oops(".into()));
    editor.change_view(|view| {
        (view.camera.yaw, view.lenses, view.theme) = (0.1 + 0.2, vec![Lens::Comb], Some(Theme::Dark))
    });
    let again = reopened(&link::encode(&editor.document()));
    assert_eq!((again.document(), again.net(), again.problem()), (editor.document(), editor.net(), editor.problem()));
}

#[test]
fn the_frozen_links_of_version_1_open() {
    let editors: Vec<Editor> = include_str!("../data/links-v1.txt").lines().map(reopened).collect();
    let [formula, net] = &editors[..] else { panic!("there are two") };
    assert!(gap(&formula.net().point_at(&[60.0]).unwrap(), &[1.5, 0.75f64.sqrt()]) < 1e-14);
    let (axis, view) = (&formula.net().axes()[0], formula.view());
    assert!(axis.order() == 3 && (axis.range()[1] - 180.0).abs() < 1e-12);
    assert_eq!(
        (view.theme, &view.lenses[..], view.export.units.as_str(), view.camera.distance),
        (Some(Theme::Dark), &[Lens::Comb][..], "in", 6.0)
    );
    assert_eq!((net.selected_point().unwrap(), net.net().weights().unwrap()[2]), (&[1.0, 2.0][..], 3.0));
    assert_eq!((net.work().shown_recipe().text.as_str(), net.view().lock), ("x = cos(", Some(1)));
}

#[test]
fn a_helix_in_a_link_of_version_1_stays_approximate_until_it_is_edited() {
    let text = "(cos t, sin t, t); t in [0, 9]";
    let json = format!(r#"{{"work": {{"recipe": {{"text": "{text}", "tolerance": 0.001}}}}}}"#);
    let packed = miniz_oxide::deflate::compress_to_vec_zlib(json.as_bytes(), 1);
    let old = format!("v1.{}", base64::Engine::encode(&base64::engine::general_purpose::URL_SAFE_NO_PAD, packed));
    let opened = reopened(&old);
    let mut editor = reopened(&link::encode(&opened.document()));
    assert_eq!(*editor.net(), harmonet::Formula::new(text).tolerance(0.001).describe().unwrap());
    assert!(!javascript(&editor).contains("mixed"));
    editor.change(Edit::Type(text.replace('9', "8")));
    assert_eq!((editor.net().axes()[0].kind(), editor.net().deviation()), (Kind::Mixed, 0.0));
    assert!(javascript(&editor).contains("mixed: true"));
}

#[test]
fn the_frozen_links_of_version_2_open() {
    let editors: Vec<Editor> = include_str!("../data/links-v2.txt").lines().map(reopened).collect();
    let [formula, net] = &editors[..] else { panic!("there are two") };
    for (editor, order) in [(formula, 5), (net, 3)] {
        let axis = &editor.net().axes()[0];
        assert_eq!((axis.kind(), axis.order()), (Kind::Mixed, order));
        assert!(gap(&editor.net().point_at(&[1.0]).unwrap(), &[1f64.cos(), 1f64.sin(), 0.25]) < 1e-14);
    }
    assert_eq!(net.selected_point().unwrap(), [0.5, 0.25, 3.0]);
}

#[test]
fn the_frozen_link_of_version_3_opens() {
    let mut editor = reopened(include_str!("../data/links-v3.txt"));
    let (project, view) = (editor.project(), editor.view());
    assert_eq!(
        (&project.title[..], &project.caption[..], project.scale, project.chosen),
        ("Plate", "With three bores", 2.0, 4)
    );
    let roles: Vec<Role> = project.works.iter().map(|work| work.role).collect();
    assert_eq!(roles, [Role::Own, Role::Hole(0), Role::Own, Role::Profile(2), Role::Own]);
    assert_eq!(
        (project.works[1].colour, project.works[4].is_hidden, &view.folds[..]),
        (Some(0x00aa00), true, &["lens".to_string()][..])
    );
    assert!(!view.section.is_on && !view.shows_meeting);
    assert_eq!((editor.ranges()[0].ends, editor.net().points()[0]), ([-1.0, 2.0], -0.7));
    editor.choose(0);
    measure(&mut editor);
    assert!((editor.measures().unwrap().contents[2].unwrap() / (2.0 * 78.0 * std::f64::consts::PI) - 1.0).abs() < 1e-3);
}

#[test]
fn the_frozen_link_of_version_4_opens() {
    let editor = reopened(include_str!("../data/links-v4.txt"));
    // Spheres of radius 5, 8 apart, and a plane that is 3 from both centres.
    for (tracing, radii) in [(Tracing::Section, 4.0 + 4.0), (Tracing::Meeting, 3.0)] {
        let length = editor.trace(tracing).unwrap().unwrap().length;
        assert!((length / (std::f64::consts::TAU * radii) - 1.0).abs() < 1e-5, "{length}");
    }
    let section = editor.view().section;
    assert_eq!((section.direction, section.tilt, section.turn), (Direction::Tilted, 40.0, 180.0));
}

#[test]
fn a_bad_link_is_refused_or_brought_into_range() {
    let good = link::encode(&first().document());
    let bomb = miniz_oxide::deflate::compress_to_vec_zlib(&vec![b' '; 30_000_000], 1);
    let bomb = format!("v1.{}", base64::Engine::encode(&base64::engine::general_purpose::URL_SAFE_NO_PAD, bomb));
    for (text, says) in [
        ("", "damaged"),
        (&good[..good.len() - 9], "damaged"),
        (&good.replacen("v4", "v5", 1), "newer"),
        (&bomb, "larger"),
    ] {
        assert!(link::decode(text).unwrap_err().to_string().contains(says));
    }
    let wild = View {
        axis: 99,
        cut: 1e300,
        progress: -4.0,
        selection: Some(9999),
        lock: Some(7),
        camera: Camera { distance: -1.0, ..Camera::default() },
        ..View::default()
    };
    let editor = reopened(&link::encode(&Document { view: wild, ..first().document() }));
    assert!(
        editor.view().axis == 1
            && editor.view().cut < 1.0
            && editor.selected_point().is_none()
            && editor.view().camera.distance > 0.0
    );
}

#[test]
fn a_link_with_shapes_that_use_each_other_or_with_none_is_mended_or_refused() {
    let hole =
        |id: u32, of: u32| Work { id, role: Role::Hole(of), repeats: usize::MAX, ..Work::new("", "(cos t, sin t)") };
    let document = |works| Document { project: Project { chosen: 9, ..Project::of(works) }, view: View::default() };
    let editor = reopened(&link::encode(&document(vec![hole(0, 1), hole(1, 0), hole(2, 2), hole(3, 77)])));
    assert_eq!((editor.exported(), editor.project().chosen), (vec![0, 2, 3], 3));
    for works in [vec![], vec![hole(0, 1); 2]] {
        assert!(Editor::open(document(works)).is_err());
    }
}

#[test]
fn an_old_draft_that_now_draws_leaves_the_dragged_net_one_undo_away() {
    let mut editor = first();
    drag(&mut editor, 10);
    let mut document = editor.document();
    document.project.works[0].draft = Some(playground_model::jobs::Recipe::new("y = x^2"));
    let mut again = reopened(&link::encode(&document));
    assert!(again.net().counts() == [3] && again.take_notice().unwrap().offers_undo);
    again.step(false);
    assert_eq!(again.net(), editor.net());
}
