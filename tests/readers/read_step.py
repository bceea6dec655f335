"""Print what OpenCascade makes of STEP files, as one line of JSON.

Usage: python read_step.py FILE...
"""

import itertools
import json
import sys

from OCP.BRepAdaptor import BRepAdaptor_Curve, BRepAdaptor_Surface
from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.BRepGProp import BRepGProp
from OCP.GProp import GProp_GProps
from OCP.IFSelect import IFSelect_RetDone
from OCP.ShapeAnalysis import ShapeAnalysis_ShapeTolerance
from OCP.StepBasic import StepBasic_Product
from OCP.STEPControl import STEPControl_Reader
from OCP.TopAbs import TopAbs_EDGE, TopAbs_FACE, TopAbs_SHELL, TopAbs_SOLID
from OCP.TopExp import TopExp_Explorer
from OCP.TopoDS import TopoDS

FRACTIONS = [0.0, 0.13, 0.37, 0.5, 0.71, 0.94, 1.0]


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


def read(path):
    reader = STEPControl_Reader()
    assert reader.ReadFile(path) == IFSelect_RetDone, path
    model = reader.StepModel()
    entities = (model.Value(i + 1) for i in range(model.NbEntities()))
    product = next(entity for entity in entities if isinstance(entity, StepBasic_Product))
    reader.TransferRoots()
    shape = reader.OneShape()
    faces, solids = parts(shape, TopAbs_FACE), parts(shape, TopAbs_SOLID)
    sampled = map(points_on_face, faces) if faces else map(points_on_edge, parts(shape, TopAbs_EDGE))
    return {
        "name": product.Name().ToCString(),
        "valid": BRepCheck_Analyzer(shape).IsValid(),
        "tolerance": ShapeAnalysis_ShapeTolerance().Tolerance(shape, 1),
        "faces": len(faces),
        "shells": len(parts(shape, TopAbs_SHELL)),
        "solids": len(solids),
        "volume": volume(shape) if solids else None,
        "points": [point for points in sampled for point in points],
    }


print(json.dumps([read(path) for path in sys.argv[1:]]))
