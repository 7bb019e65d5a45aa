"""A shapes graph as one program: its checks, and the steps in which its rules infer."""

from ..rewriting import Names
from ..translation import Translation
from .graph import ShapesGraph
from .inference import rounds_of
from .parser import read_shapes
from .queries import Queries
from .syntax import Shapes
from .validators import Files, Validators


def translate(
    graph: ShapesGraph,
    files: Files,
    names: Names,
    *,
    is_alone: bool,
    is_generalised: bool,
    repeats: bool,
) -> tuple[Shapes, Translation]:
    """`is_alone`: there is no profile. `is_generalised`: a literal may be inferred as a subject.

    `repeats`: the rules are applied until nothing is new, and not just once.
    """
    shapes, queries = read_shapes(graph), Queries(graph, names)
    validators = Validators(
        shapes, queries, files, is_alone=is_alone, is_generalised=is_generalised
    )
    validators.report()
    rounds = rounds_of(validators, repeats=repeats)
    return shapes, Translation([*queries.rules, *queries.shapes_graph()], rounds)
