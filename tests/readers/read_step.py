"""Print what OpenCascade makes of STEP files, as one line of JSON.

Usage: python read_step.py [--offset | --solids] FILE...

With --offset it also offsets each surface, by a hundredth of its size. With --solids it takes no
points and makes no mesh, which is quicker.
"""

import collections
import itertools
import json
import sys

from OCP.Bnd import Bnd_Box
from OCP.BRep import BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Curve, BRepAdaptor_Surface
from OCP.BRepBndLib import BRepBndLib
from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.BRepGProp import BRepGProp
from OCP.BRepMesh import BRepMesh_IncrementalMesh
from OCP.BRepOffsetAPI import BRepOffsetAPI_MakeOffsetShape
from OCP.GeomAbs import GeomAbs_C0
from OCP.GProp import GProp_GProps
from OCP.IFSelect import IFSelect_RetDone
from OCP.ShapeAnalysis import ShapeAnalysis_ShapeTolerance
from OCP.StepBasic import StepBasic_Product
from OCP.STEPControl import STEPControl_Reader
from OCP.TopAbs import TopAbs_EDGE, TopAbs_FACE, TopAbs_SHELL, TopAbs_SOLID, TopAbs_WIRE
from OCP.TopExp import TopExp_Explorer
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS

FRACTIONS = [0.0, 0.13, 0.37, 0.5, 0.71, 0.94, 1.0]
# As shares of the shape's size.
DEFLECTION = 0.002
OFFSET = 0.01


def parts(shape, kind):
    explorer, found = TopExp_Explorer(shape, kind), []
    while explorer.More():
        found.append(explorer.Current())
        explorer.Next()
    return found


def between(start, end):
    return [start + (end - start) * fraction for fraction in FRACTIONS]


def points_on_face(face):
    surface = BRepAdaptor_Surface(TopoDS.Face(face))
    us = between(surface.FirstUParameter(), surface.LastUParameter())
    vs = between(surface.FirstVParameter(), surface.LastVParameter())
    return [surface.Value(u, v).Coord() for u, v in itertools.product(us, vs)]


def points_on_edge(edge):
    curve = BRepAdaptor_Curve(TopoDS.Edge(edge))
    return [curve.Value(t).Coord() for t in between(curve.FirstParameter(), curve.LastParameter())]


def volume(shape):
    """Span by span, since one rule across a whole face misses the kinks at its knots."""
    properties = GProp_GProps()
    BRepGProp.VolumePropertiesGK_s(shape, properties, 1e-8, False, True)
    return properties.Mass()


def size_of(shape):
    box = Bnd_Box()
    BRepBndLib.Add_s(shape, box, False)
    return box.SquareExtent() ** 0.5


def meshed_area(face):
    """0 for a face that the mesher gave up on."""
    mesh = BRep_Tool.Triangulation_s(TopoDS.Face(face), TopLoc_Location())
    area = 0.0
    for number in range(mesh.NbTriangles() if mesh else 0):
        a, b, c = (mesh.Node(node).XYZ() for node in mesh.Triangle(number + 1).Get())
        area += b.Subtracted(a).CrossMagnitude(c.Subtracted(a)) / 2
    return area


def meshed_length(edge):
    line = BRep_Tool.Polygon3D_s(TopoDS.Edge(edge), TopLoc_Location())
    nodes = [line.Nodes().Value(number + 1) for number in range(line.NbNodes() if line else 0)]
    return sum(a.Distance(b) for a, b in itertools.pairwise(nodes))


def free_edges(shape):
    """Those that only one face uses, poles aside."""
    edges = (edge for edge in parts(shape, TopAbs_EDGE) if not BRep_Tool.Degenerated_s(TopoDS.Edge(edge)))
    uses = collections.Counter(hash(edge) for edge in edges)
    return sum(count == 1 for count in uses.values())


def is_plain(face):
    """Smooth by its knots, and not closed on itself."""
    surface = BRep_Tool.Surface_s(TopoDS.Face(face))
    return surface.Continuity() != GeomAbs_C0 and not surface.IsUClosed() and not surface.IsVClosed()


def offset(shape):
    distance, maker = OFFSET * size_of(shape), BRepOffsetAPI_MakeOffsetShape()
    maker.PerformByJoin(shape, distance, 1e-6)
    if not maker.IsDone():
        return {"valid": False, "error": maker.MakeOffset().Error().name}
    result = maker.Shape()
    return {
        "valid": BRepCheck_Analyzer(result).IsValid(),
        "distance": distance,
        "points": [point for face in parts(result, TopAbs_FACE) for point in points_on_face(face)],
    }


def read(path, flags):
    reader = STEPControl_Reader()
    assert reader.ReadFile(path) == IFSelect_RetDone, path
    model = reader.StepModel()
    entities = (model.Value(i + 1) for i in range(model.NbEntities()))
    product = next(entity for entity in entities if isinstance(entity, StepBasic_Product))
    reader.TransferRoots()
    shape = reader.OneShape()
    faces, solids = parts(shape, TopAbs_FACE), parts(shape, TopAbs_SOLID)
    found = {
        "name": product.Name().ToCString(),
        "valid": BRepCheck_Analyzer(shape).IsValid(),
        "tolerance": ShapeAnalysis_ShapeTolerance().Tolerance(shape, 1),
        "faces": len(faces),
        "plainFaces": sum(map(is_plain, faces)),
        "freeEdges": free_edges(shape),
        "wires": len(parts(shape, TopAbs_WIRE)),
        "shells": len(parts(shape, TopAbs_SHELL)),
        "solids": len(solids),
        "volume": volume(shape) if solids else None,
        "offset": offset(shape) if "--offset" in flags else None,
    }
    if "--solids" in flags:
        return found
    sampled = map(points_on_face, faces) if faces else map(points_on_edge, parts(shape, TopAbs_EDGE))
    found["points"] = [point for points in sampled for point in points]
    BRepMesh_IncrementalMesh(shape, DEFLECTION * size_of(shape))
    meshed = map(meshed_area, faces) if faces else map(meshed_length, parts(shape, TopAbs_EDGE))
    return found | {"meshed": list(meshed)}


if __name__ == "__main__":
    print(json.dumps([read(path, sys.argv) for path in sys.argv[1:] if not path.startswith("--")]))
