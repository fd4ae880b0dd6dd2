"""Writing keys before values, as ProMAX lists a velocity table. The table reader reads them."""

from collections.abc import Iterator, Mapping

from moveout.base import bin_lines, is_bin
from moveout.files.tables.writing import number_text
from moveout.files.velocities.rows import Functions


def write_promax(functions: Functions, points: Mapping[int, complex]) -> Iterator[str]:
    for cmp, pairs in functions.items():
        place = "ILINE= {} XLINE= {}".format(*bin_lines(cmp)) if is_bin(cmp) else f"CDP= {cmp}"
        yield place + (f" X= {points[cmp].real:.2f} Y= {points[cmp].imag:.2f}" if points else "")
        for time, velocity in pairs:
            yield f"    TIME= {number_text(1000 * time)} VEL= {number_text(velocity)}"
