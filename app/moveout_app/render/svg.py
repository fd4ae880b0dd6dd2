"""Qt's SVG, made to look the same in every viewer."""

import re
from xml.etree import ElementTree

import numpy as np

_NAMESPACES = {"": "http://www.w3.org/2000/svg", "xlink": "http://www.w3.org/1999/xlink"}
_POINT = re.compile(r"([-+\d.e]+),([-+\d.e]+)")


def portable(svg: bytes) -> bytes:
    """Put lines in page coordinates.

    Qt writes them in the plot's, with a 'non-scaling' stroke that many viewers scale all the same.
    """
    for prefix, name in _NAMESPACES.items():
        ElementTree.register_namespace(prefix, name)
    root = ElementTree.fromstring(svg)
    for group in root.iterfind(".//g[@transform]", _NAMESPACES):
        transform = group.attrib.pop("transform")
        for shape in group:
            outline = next((name for name in ("d", "points") if name in shape.attrib), None)
            if outline and shape.get("vector-effect") == "non-scaling-stroke":
                shape.set(outline, _mapped(shape.attrib[outline], transform))
                del shape.attrib["vector-effect"]
            else:
                shape.set("transform", f"{transform} {shape.get('transform', '')}".strip())
    return ElementTree.tostring(root, "utf-8", xml_declaration=True)


def _mapped(outline: str, transform: str) -> str:
    matrix = np.array(transform.removeprefix("matrix(").rstrip(")").split(","), float).reshape(3, 2)

    def move(point: re.Match[str]) -> str:
        x, y = [float(point[1]), float(point[2]), 1] @ matrix
        return f"{x:.2f},{y:.2f}"

    return _POINT.sub(move, outline)
