"""`--stats`: where the time went, and how many atoms were made there."""

from collections.abc import Iterator, Mapping

from ..findings import Step
from .escaping import printable


def render(name: str, steps: Mapping[str, Step]) -> Iterator[str]:
    """Each phase, and under it its steps, the slowest first."""
    yield f"{'seconds':>8} {'atoms':>11}  {printable(name)}"
    for phase in dict.fromkeys(step.phase for step in steps.values()):
        own = [(title, step) for title, step in steps.items() if step.phase == phase]
        total = Step(phase, sum(x.seconds for _, x in own), sum(x.atoms for _, x in own))
        yield _line(phase, total)
        for title, step in sorted(own, key=lambda pair: -pair[1].seconds) if own[1:] else ():
            yield _line(f"  {title}", step)


def _line(title: str, step: Step) -> str:
    remark = step.remark and f" ({step.remark})"
    return f"{step.seconds:8.3f} {step.atoms:11,}  {printable(title + remark)}"
