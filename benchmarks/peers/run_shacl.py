"""Another SHACL validator: run_shacl.py pyshacl|pyshifty DATA SHAPES [rdfs|advanced].

Prints its report. With `advanced`, the shapes are part of the data too, and their rules run once.
"""

import sys
from pathlib import Path

tool, data, shapes, *inference = sys.argv[1:]
if inference == ["advanced"]:
    import pyshacl
    from rdflib import Graph

    graph = Graph().parse(data).parse(shapes)
    conforms, report, _ = pyshacl.validate(graph, shacl_graph=shapes, inplace=True, advanced=True)
elif tool == "pyshacl":
    import pyshacl

    # In place, or it first copies the graph.
    options = {"inference": inference[0]} if inference else {}
    conforms, report, _ = pyshacl.validate(data, shacl_graph=shapes, inplace=True, **options)
else:
    import shifty

    conforms, report, _ = shifty.validate(Path(data), Path(shapes), infer=False)
sys.stdout.write(report.serialize(format="nt"))
sys.exit(0 if conforms else 1)
