"""XML literals, in the exclusive canonical form with comments that RDF/XML prescribes."""

from collections.abc import Mapping

from .document import Name

_IN_TEXT = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", "\r": "&#xD;"})
_IN_VALUE = str.maketrans(
    {"&": "&amp;", "<": "&lt;", '"': "&quot;", "\t": "&#x9;", "\n": "&#xA;", "\r": "&#xD;"}
)


class XmlLiteral:
    """Writes the content of one element from expat's events."""

    def __init__(self) -> None:
        self._parts: list[str] = []
        self._declared: list[Mapping[str, str]] = [{"": ""}]
        """The namespaces that the literal itself has declared, at each level that is open."""

    @property
    def depth(self) -> int:
        return len(self._declared) - 1

    def start(self, tag: str, attributes: Mapping[str, str]) -> None:
        name, outer = Name.of(tag), self._declared[-1]
        values = sorted((Name.of(key), value) for key, value in attributes.items())
        used = (name, *(key for key, _ in values if key.prefix))
        new = {
            x.prefix: x.namespace
            for x in used
            if x.prefix != "xml" and outer.get(x.prefix) != x.namespace
        }
        self._declared.append({**outer, **new} if new else outer)
        declarations = ((f"xmlns:{x}" if x else "xmlns", new[x]) for x in sorted(new))
        written = (f' {key}="{x.translate(_IN_VALUE)}"' for key, x in (*declarations, *values))
        self._parts.append(f"<{name}{''.join(written)}>")

    def end(self, tag: str) -> None:
        self._declared.pop()
        self._parts.append(f"</{Name.of(tag)}>")

    def text(self, text: str) -> None:
        self._parts.append(text.translate(_IN_TEXT))

    def comment(self, text: str) -> None:
        self._parts.append(f"<!--{text}-->")

    def instruction(self, target: str, data: str) -> None:
        self._parts.append(f"<?{target} {data}?>" if data else f"<?{target}?>")

    def __str__(self) -> str:
        return "".join(self._parts)
