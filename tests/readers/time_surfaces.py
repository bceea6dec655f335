"""Time OpenCascade at meshing a surface, or at finding where two meet, and print one line of JSON.

Usage: python time_surfaces.py (--mesh | --meet) TOLERANCE FILE...
"""

import json
import statistics
import sys
import time

from OCP.BRep import BRep_Tool
from OCP.BRepMesh import BRepMesh_IncrementalMesh
from OCP.BRepTools import BRepTools
from OCP.GCPnts import GCPnts_AbscissaPoint
from OCP.GeomAdaptor import GeomAdaptor_Curve
from OCP.GeomAPI import GeomAPI_IntSS
from OCP.STEPControl import STEPControl_Reader
from OCP.TopAbs import TopAbs_FACE
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS, TopoDS_Shape
from read_step import parts

RUNS = 3
# OpenCascade's own default, in radians. The deflection decides at this one.
ANGLE = 0.5


def shape_in(path: str) -> TopoDS_Shape:
    reader = STEPControl_Reader()
    reader.ReadFile(path)
    reader.TransferRoots()
    return reader.OneShape()


def mesh(shapes: list[TopoDS_Shape], tolerance: float) -> tuple[float, dict[str, float]]:
    BRepTools.Clean_s(shapes[0])
    before = time.perf_counter()
    BRepMesh_IncrementalMesh(shapes[0], tolerance, False, ANGLE, False)
    seconds = time.perf_counter() - before
    faces = [TopoDS.Face(face) for face in parts(shapes[0], TopAbs_FACE)]
    return seconds, {"vertices": sum(BRep_Tool.Triangulation_s(face, TopLoc_Location()).NbNodes() for face in faces)}


def meet(shapes: list[TopoDS_Shape], tolerance: float) -> tuple[float, dict[str, float]]:
    one, other = ([BRep_Tool.Surface_s(TopoDS.Face(face)) for face in parts(own, TopAbs_FACE)] for own in shapes)
    before = time.perf_counter()
    found = [GeomAPI_IntSS(first, second, tolerance) for first in one for second in other]
    seconds = time.perf_counter() - before
    lines = [own.Line(number + 1) for own in found if own.IsDone() for number in range(own.NbLines())]
    length = sum(GCPnts_AbscissaPoint.Length_s(GeomAdaptor_Curve(line), tolerance) for line in lines)
    return seconds, {"curves": len(lines), "length": length}


if __name__ == "__main__":
    kind, tolerance, *files = sys.argv[1:]
    read = [shape_in(file) for file in files]
    runs = [(mesh if kind == "--mesh" else meet)(read, float(tolerance)) for _ in range(RUNS)]
    print(json.dumps([{"milliseconds": 1000 * statistics.median(seconds for seconds, _ in runs), **runs[-1][1]}]))
