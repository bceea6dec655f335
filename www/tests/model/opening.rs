use crate::support::*;
use playground_model::document::{Edit, Opened, Project, Work, link, open_file};

fn shapes(name: &str, file: &str) -> (Vec<Work>, Vec<String>) {
    match open_file(name, file.as_bytes()).unwrap() {
        Opened::Shapes(works, notes) => (works, notes),
        Opened::Scene(_) => panic!("{name} is no scene"),
    }
}

#[test]
fn a_table_gives_a_shape_for_each_coil() {
    let (works, _) = shapes("coils.dat", "0,0,0,0,0,0,0,0,0,0,0,4\n0,1,1,0,0,0,0,2,2,0,0,0");
    let mut editor = first();
    editor.change(Edit::Open(Project::holding(works)));
    assert_eq!(editor.project().works.iter().map(Work::name).collect::<Vec<_>>(), ["coil 1", "coil 2"]);
    editor.choose(1);
    editor.finish();
    assert!(gap(&editor.net().point_at(&[0.0]).unwrap(), &[2.0, 0.0, 4.0]) < 1e-14);
}

#[test]
fn a_file_is_known_by_what_it_holds() {
    let (_, notes) = shapes("input.ring", "&INDATA MPOL=1 RBC(0,0)=3 RBC(0,1)=1 ZBS(0,1)=1 /");
    assert!(notes[0].starts_with("Modes beyond MPOL"));
    assert_eq!(shapes("cone.txt", "v in [0, 1]; (v cos u, v sin u, v)").0[0].name(), "cone.txt");
    assert!(shapes("net.txt", &first().net().to_json()).0[0].net.is_some());
    assert!(matches!(open_file("scene.txt", link::encode(&first().document()).as_bytes()), Ok(Opened::Scene(_))));
    for (name, file) in [("a.json", "{"), ("a.harmonet", "y = x"), ("input.cut", "&INDATA NFP=1"), ("empty", "")] {
        assert!(open_file(name, file.as_bytes()).is_err(), "{name}");
    }
}
