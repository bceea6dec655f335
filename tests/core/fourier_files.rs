//! VMEC inputs and tables of coils, against their sums and closed forms.

use crate::support::*;

const TORUS_INPUT: &str = "&INDATA\n NFP = 1\n RBC(0,0) = 3\n RBC(0,1) = 1\n ZBS(0,1) = 0.5\n/\n";
const TWO_COILS: &str = "0,1.5,0,0,0,0,0,0,0,0,0,2.5\n0,2,2,0,0,0,0,0.5,0,0,-0.5,0\n0,0,0,0,0.25,0,0,0,0,0.125,0,0\n";

#[track_caller]
fn only(file: impl AsRef<[u8]>) -> NamedFormula {
    let [own] = read_formulas(file).unwrap().try_into().unwrap();
    own
}

#[track_caller]
fn assert_refused(file: impl AsRef<[u8]>, code: ErrorCode, cause: &str) {
    let error = read_formulas(&file).expect_err(cause);
    assert!(error.code() == code && error.to_string().contains(cause), "{error}, and not {cause}");
}

#[check]
fn a_boundary_is_the_sum_of_its_modes() {
    let mut rng = Rng::with_seed(1);
    for round in 0..12 {
        let (periods, is_asymmetric) = (rng.i32(1..=5), round % 2 == 0);
        let mut input = format!("&indata nfp = {periods}, lasym = .{is_asymmetric}.\n");
        let mut modes = Vec::new();
        for (n, m) in (-2..=2).flat_map(|n| (0..3).map(move |m| (n, m))) {
            let own: [f64; 4] = std::array::from_fn(|_| between(&mut rng, -1.0, 1.0));
            for (array, factor) in ["rbc", "Rbs", "ZBC", "zbS"].iter().zip(own) {
                input += &format!("{array}({n:3},{m:3}) = {}, ", format!("{factor:e}").replace('e', "D"));
            }
            input += "! RBC(0,0) = 9\n";
            modes.push((f64::from(n), f64::from(m), own));
        }
        let boundary = shape(&only(input + "&END").formula);
        assert_eq!(boundary.deviation(), 0.0);
        let at = somewhere(&mut rng, &boundary);
        let (mut r, mut z) = (0.0, 0.0);
        for (n, m, [rbc, rbs, zbc, zbs]) in modes {
            let (sin, cos) = (m * at[0] - n * f64::from(periods) * at[1]).sin_cos();
            r += rbc * cos + if is_asymmetric { rbs * sin } else { 0.0 };
            z += zbs * sin + if is_asymmetric { zbc * cos } else { 0.0 };
        }
        assert_near(&boundary.point_at(&at).unwrap(), &[r * at[1].cos(), r * at[1].sin(), z], 1e-12, round);
    }
}

#[check]
fn a_turning_ellipse_has_the_volume_of_pappus() {
    let input = "&INDATA NFP=4 RBC(0,0)=7 RBC(0,1)=1.5 ZBS(0,1)=1.5 RBC(1,1)=0.25 ZBS(1,1)=-0.25/";
    let volume = shape(&only(input).formula).volume().unwrap();
    assert_near(&[volume], &[TAU * 7.0 * PI * 1.75 * 1.25], 1e-11, "volume");
}

#[check]
fn a_constant_for_the_toroidal_angle_gives_a_cross_section() {
    let input = "&INDATA NFP=4 RBC(0,0)=7 RBC(0,1)=1.5 ZBS(0,1)=1.5 RBC(1,1)=0.25 ZBS(1,1)=-0.25/";
    let cut = Formula::new(&only(input).formula).constant("v", "pi/4").describe().unwrap();
    let radius = (7.0 + 1.25 * 1f64.cos()) / 2f64.sqrt();
    assert_near(&cut.point_at(&[1.0]).unwrap(), &[radius, radius, 1.75 * 1f64.sin()], 1e-14, ());
}

#[check]
fn high_modes_raise_no_doubt_about_a_whole_turn() {
    for n in 1..=100 {
        let boundary = only(format!("&INDATA NFP=1 RBC(0,0)=10 RBC(0,1)=1 ZBS(0,1)=1 RBC({n},1)=0.001/"));
        assert_eq!(Formula::new(&boundary.formula).read().unwrap().notes, [], "{n}");
    }
}

#[check]
fn every_way_to_write_a_namelist_gives_the_same_boundary() {
    for input in [
        "A title about &INDATA, and Ann's run\n $indata rbc(0,0)=.3D1 rbc(0,1)=1.q0 zbs(0,1)=0.05+1 $end",
        "&INDATA RBC(0,0:1) = 3, 1 ZBS(-1:1,1) = , 0.5, 1*0 /\n&OPTIMUM RBC(0,0) = 9 /",
        "&INDATA RBC(-1:0,0:1) = 0 3 0 1, ZBS( 0 , 1 ) =\n +5e-1 /",
        "&INDATA MGRID_FILE = 'a/b ! RBC(0,0) = 9 /' AM = 11*0.0 RBC(0,0)=3;RBC(0,1)=1;ZBS(0,1)=0.5 /",
        "&BOOTIN NFP = 0 /\n&INDATA RBC (0,0) = 3 RBC(0,1) = 1 ZBS(0,1) = 0.5 LASYM = F /",
        "RBC(0,0) = 3  ZBS(0,0) = 0\nRBC(0,1) = 1  ZBS(0,1) = 0.5",
    ] {
        assert_eq!(only(input), only(TORUS_INPUT), "{input}");
    }
}

#[check]
fn what_is_assumed_or_unused_gets_a_note() {
    for (more, code, words, is_kept) in [
        ("MPOL = 2 RBC(0,2) = 0.125", NoteCode::Assumed, "beyond MPOL", true),
        ("NFP = 2 NTOR = 1 RBC(-2,1) = 0.125", NoteCode::Assumed, "beyond MPOL and NTOR", true),
        ("RBC(1,1) = 0.125", NoteCode::Assumed, "NFP is not given", true),
        ("LFREEB = T", NoteCode::Assumed, "first guess", false),
        ("ZBC(0,1) = 0.125", NoteCode::Unused, "LASYM", false),
        ("RBC(0,1) = 0.125", NoteCode::Unused, "twice", true),
    ] {
        let boundary = only(format!("&INDATA RBC(0,0) = 3 RBC(0,1) = 1 ZBS(0,1) = 1 {more} /"));
        assert!(matches!(&boundary.notes[..], [note] if note.code == code && note.message.contains(words)), "{more}");
        assert_eq!(boundary.formula.contains("0.125"), is_kept, "{more}");
        assert_eq!(Formula::new(&boundary.formula).read().unwrap().notes, []);
    }
    assert_eq!(only(TORUS_INPUT.replace("NFP = 1", "NFP = 1 MPOL = 2 NTOR = 0")).notes, []);
}

#[check]
fn a_coil_is_the_sum_of_its_columns() {
    let mut rng = Rng::with_seed(2);
    for (count, order) in [(1, 1), (3, 5), (2, 48)] {
        let mut cell = |row, column| if row == 0 && column % 2 == 0 { 0.0 } else { between(&mut rng, -1.0, 1.0) };
        let rows: Vec<Vec<f64>> = (0..=order).map(|row| (0..6 * count).map(|at| cell(row, at)).collect()).collect();
        let line = |row: &Vec<f64>| row.iter().map(|value| format!("{value:e}")).collect::<Vec<_>>().join(",") + "\n";
        let coils = read_formulas(rows.iter().map(line).collect::<String>()).unwrap();
        assert_eq!(coils.len(), count);
        for (index, coil) in coils.iter().enumerate() {
            assert_eq!(coil.name, format!("coil {}", index + 1));
            let t = between(&mut rng, 0.0, TAU);
            let sum = |sine: usize| -> f64 {
                let term = |(k, row): (u8, &Vec<f64>)| {
                    row[sine] * (f64::from(k) * t).sin() + row[sine + 1] * (f64::from(k) * t).cos()
                };
                (0..).zip(&rows).map(term).sum()
            };
            let expected = [0, 2, 4].map(|column| sum(6 * index + column));
            assert_near(&shape(&coil.formula).point_at(&[t]).unwrap(), &expected, 1e-12, (order, index));
        }
    }
}

#[check]
fn every_way_to_write_a_table_gives_the_same_coils() {
    let table = TWO_COILS;
    for variant in [
        table.replace(',', " "),
        table.replace(',', "\t"),
        table.replace(',', ", "),
        table.replace(',', ";").replace('.', ","),
        table.replace('\n', ",\n,,,\n"),
        table.replace("0.5", "5.0D-01").replace("-5", "−5"),
        table.lines().map(|line| format!("\"{}\"\n", line.replace(',', "\",\""))).collect(),
        format!("```csv\n{table}```"),
        format!("sin_x,cos_x,sin_y,cos_y,sin_z,cos_z\n{table}# 1 2 3 4 5 6"),
    ] {
        assert_eq!(read_formulas(&variant).unwrap(), read_formulas(table).unwrap(), "{variant}");
    }
}

#[check]
fn encodings_line_ends_blank_rows_and_a_title_make_no_difference() {
    for file in [TORUS_INPUT, TWO_COILS] {
        let titled = format!("Lösung 2 of 2024, order = 2\n\n{}", file.replace('\n', "\n \n"));
        for text in [titled.clone(), titled.replace('\n', "\r\n"), titled.replace('\n', "\r")] {
            let marked = format!("\u{feff}{text}");
            for bytes in [
                text.chars().map(|letter| letter as u8).collect(),
                text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
                marked.into_bytes(),
                text.into_bytes(),
            ] {
                assert_eq!(read_formulas(&bytes as &Vec<u8>).unwrap(), read_formulas(file).unwrap());
            }
        }
    }
}

#[check]
fn formula_text_is_handed_on() {
    let script = "a = [\n 1, 2, 3,\n 4, 5, 6\n]\nx = cos(t)\ny = sin(t)";
    for text in examples().iter().map(|example| example.text).chain([script]) {
        let own = only(text);
        assert_eq!((own.name.as_str(), own.formula.as_str()), ("formula", text));
    }
}

#[check]
fn a_damaged_or_ambiguous_file_is_refused_by_its_cause() {
    for (file, from, to, cause) in [
        (TORUS_INPUT, "/", "", "cut short"),
        (TORUS_INPUT, "0.5", "0,5", "line 5: ZBS(0,1) has more values than places"),
        (TORUS_INPUT, "0.5", "NaN", "line 5: NAN is not a number"),
        (TORUS_INPUT, "0.5", "1e999", "is not a number"),
        (TORUS_INPUT, "0.5", "", "has no value"),
        (TORUS_INPUT, "= 3", "3", "line 3: RBC(0,0) has no ="),
        (TORUS_INPUT, "ZBS(0,1)", "ZBS(1,-1)", "m from 0 up"),
        (TORUS_INPUT, "ZBS(0,1)", "ZBS", "needs the subscripts"),
        (TORUS_INPUT, "ZBS", "ZBC", "sets no ZBS"),
        (TORUS_INPUT, "NFP = 1", "NFP = 2.5", "line 2: NFP must be one whole number"),
        (TORUS_INPUT, "NFP = 1", "LASYM = 1", "must be T or F"),
        (TWO_COILS, ",0.125", "", "line 3: the row has 11 numbers, but line 1 has 12"),
        (TWO_COILS, "0.125", "n/a", "line 3: n/a is not a number"),
        (TWO_COILS, "\n0,2", "\n#DIV/0!,2", "line 2: #DIV/0! is not a number"),
        (TWO_COILS, "\n", ",7\n", "six columns"),
        (TWO_COILS, "0,1.5", "1.5,0", "cosine comes before sine"),
        (TWO_COILS, "0,1.5,0,0,0,0,0,0,0,0,0,2.5\n", "", "a row is missing"),
        ("0 1.5 0 0 0 0\n0 2 2 0 0 0", "0 2 2", "0 2,5 2", "mixes decimal points and commas"),
        ("0,1,0,0,0,0\n", "\n", "", "one row"),
        (" x\n", "x", "", "empty"),
        ("PKx", "x", "\u{3}\u{4}", "not text"),
        ("CDFx", "x", "\u{2}\0", "netCDF"),
        (TORUS_INPUT, "&INDATA", "&physicslist", "line 1: &PHYSICSLIST is not read"),
        ("periods 3\nx\nmirror NIL\n1 0 0 1e5\n0 1 0 0 1 Mod\nend", "x", "begin filament", "MAKEGRID"),
    ] {
        assert_refused(file.replace(from, to), ErrorCode::Format, cause);
    }
    assert_refused(TORUS_INPUT.replace("ZBS(0,1)", "ZBS(0,257)"), ErrorCode::Limit, "line 5");
    assert_refused("0,1,0,1,0,1\n".repeat(258), ErrorCode::Limit, "order 257");
    assert_refused(vec![b' '; 10_000_001], ErrorCode::Limit, "10 MB");
    assert_refused(format!("&INDATA {}/", "RBC(-256:256,0:256) = 131841*1 ".repeat(9)), ErrorCode::Limit, "work");
}

#[check]
fn a_mangled_file_is_refused_or_gives_formulas_that_can_be_read() {
    let mut rng = Rng::with_seed(3);
    let pieces: Vec<&str> = "( ) , : * = / ' - 9 e . ; & é \n 0 RBC( 1e308 999999 (-1:1,0:2)".split(' ').collect();
    for round in 0..600 {
        let mut file = [TORUS_INPUT, TWO_COILS][round % 2].as_bytes().to_vec();
        for _ in 0..rng.usize(1..4) {
            let at = rng.usize(..file.len());
            file.splice(at..at + rng.usize(0..2), pieces[rng.usize(..pieces.len())].bytes());
        }
        for own in read_formulas(&file).unwrap_or_default().iter().filter(|own| own.name != "formula") {
            assert!(Formula::new(&own.formula).read().is_ok(), "{}", own.formula);
        }
    }
}
