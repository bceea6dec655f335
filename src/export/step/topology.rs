//! Writes curves as a wire, and a boundary representation as solids or as a surface that bounds none.

use super::brep::{Brep, Edge, Face, Surface};
use super::entities::{Entities, Id, entity, ids, logical};
use super::spline::Spline;
use crate::collect::{Collect, Push};
use crate::export::text::real;

/// What goes before `SHAPE_REPRESENTATION`, and its items.
pub(super) type Items = (&'static str, Vec<Id>);

/// Curves that follow each other.
pub(super) fn wire(entities: &mut Entities, curves: &[Spline], is_closed: bool, name: &str) -> Items {
    let curve = if let [curve] = curves {
        entities.spline(curve, is_closed)
    } else {
        let mut segments = Vec::new();
        for (number, curve) in curves.iter().enumerate() {
            let (curve, how) =
                (entities.spline(curve, false), if is_closed || number + 1 < curves.len() { "" } else { "DIS" });
            segments.push_one(entity!(entities, "COMPOSITE_CURVE_SEGMENT(.{how}CONTINUOUS.,.T.,{curve})"));
        }
        entity!(entities, "COMPOSITE_CURVE('',{},.U.)", ids(&segments))
    };
    ("GEOMETRICALLY_BOUNDED_WIREFRAME_", vec![entity!(entities, "GEOMETRIC_CURVE_SET({name},({curve}))")])
}

pub(super) fn body(entities: &mut Entities, brep: &Brep, name: &str) -> Items {
    let plane = entity!(
        entities,
        "(GEOMETRIC_REPRESENTATION_CONTEXT(2) PARAMETRIC_REPRESENTATION_CONTEXT() REPRESENTATION_CONTEXT('',''))"
    );
    let surface = |face: &Face| match &face.surface {
        Surface::Spline(spline) => entities.spline(spline, false),
        Surface::Plane { point, normal } => {
            let placement = entities.placement(point, *normal);
            entity!(entities, "PLANE('',{placement})")
        }
    };
    let surfaces = brep.faces.iter().map(surface).collect_vec();
    let vertex = |point: &[f64; 3]| {
        let point = entities.point(point);
        entity!(entities, "VERTEX_POINT('',{point})")
    };
    let vertices = brep.vertices.iter().map(vertex).collect_vec();
    let edge = |edge: &Edge| {
        let curve = curve_on_faces(entities, edge, &surfaces, plane);
        entity!(entities, "EDGE_CURVE('',{},{},{curve},.T.)", vertices[edge.vertices[0]], vertices[edge.vertices[1]])
    };
    let edges = brep.edges.iter().map(edge).collect_vec();

    let (mut shells, mut voids) = (Vec::new(), vec![Vec::new(); brep.shells.len()]);
    for shell in &brep.shells {
        // A void is written as a solid of its own, and then turned inside out.
        let face =
            |&number: &usize| face(entities, &brep.faces[number], surfaces[number], &edges, shell.hollow_in.is_some());
        let faces = ids(&shell.faces.iter().map(face).collect_vec());
        let own = entity!(entities, "{}_SHELL('',{faces})", if brep.is_solid { "CLOSED" } else { "OPEN" });
        if let Some(lump) = shell.hollow_in {
            voids[lump].push_one(entity!(entities, "ORIENTED_CLOSED_SHELL('',*,{own},.F.)"));
        } else {
            shells.push_one(own);
        }
    }
    if !brep.is_solid {
        return ("MANIFOLD_SURFACE_", vec![entity!(entities, "SHELL_BASED_SURFACE_MODEL({name},{})", ids(&shells))]);
    }
    for (shell, voids) in shells.iter_mut().zip(&voids) {
        *shell = if voids.is_empty() {
            entity!(entities, "MANIFOLD_SOLID_BREP({name},{shell})")
        } else {
            entity!(entities, "BREP_WITH_VOIDS({name},{shell},{})", ids(voids))
        };
    }
    ("ADVANCED_BREP_", shells)
}

fn face(entities: &mut Entities, face: &Face, surface: Id, edges: &[Id], is_turned: bool) -> Id {
    let (sense, mut bounds) = (logical(face.flipped == is_turned), Vec::new());
    for own in &face.loops {
        let oriented = |&(edge, forward): &(usize, bool)| {
            entity!(entities, "ORIENTED_EDGE('',*,*,{},{})", edges[edge], logical(forward))
        };
        let oriented = ids(&own.iter().map(oriented).collect_vec());
        let (own, outer) =
            (entity!(entities, "EDGE_LOOP('',{oriented})"), if bounds.is_empty() { "_OUTER" } else { "" });
        bounds.push_one(entity!(entities, "FACE{outer}_BOUND('',{own},{sense})"));
    }
    entity!(entities, "ADVANCED_FACE('',{},{surface},{sense})", ids(&bounds))
}

/// An edge's curve, with its path in the parameters of each face. A reader would otherwise have to
/// project the curve, which goes astray on a surface that crosses itself.
fn curve_on_faces(entities: &mut Entities, edge: &Edge, surfaces: &[Id], plane: Id) -> Id {
    let (curve, [start, end]) = (entities.spline(&edge.curve, false), edge.curve.range(0).map(real));
    if edge.paths.is_empty() {
        return curve;
    }
    let mut paths = Vec::new();
    for side in &edge.paths {
        let ends = ids(&side.ends.map(|at| entities.point(&at)));
        let line = entity!(
            entities,
            "B_SPLINE_CURVE_WITH_KNOTS('',1,{ends},.UNSPECIFIED.,.F.,.F.,(2,2),({start},{end}),.UNSPECIFIED.)"
        );
        let path = entity!(entities, "DEFINITIONAL_REPRESENTATION('',({line}),{plane})");
        paths.push_one(entity!(entities, "PCURVE('',{},{path})", surfaces[side.face]));
    }
    entity!(entities, "SURFACE_CURVE('',{curve},{},.CURVE_3D.)", ids(&paths))
}
