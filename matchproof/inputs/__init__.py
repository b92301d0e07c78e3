"""The one place that reads users' logs and tables, as a stream.

    with open_lines(path) as lines:
        for number, text in lines:
            ...

    with open_lines(path) as lines:
        for row in Table(lines, [Column("side"), Column("lots", ("qty",), kind="lots")], options):
            row.side("side"), row.lots("lots")

Whatever cannot be read raises a MatchproofError that names the file, the line and the cause.
"""

from matchproof.inputs.headers import Column, plain_name, with_fractions
from matchproof.inputs.lines import LONGEST_LINE, Lines, open_lines
from matchproof.inputs.numbers import LONGEST_NUMBER, read_number
from matchproof.inputs.table import Row, Table, TableOptions

__all__ = [
    "LONGEST_LINE",
    "LONGEST_NUMBER",
    "Column",
    "Lines",
    "Row",
    "Table",
    "TableOptions",
    "open_lines",
    "plain_name",
    "read_number",
    "with_fractions",
]
