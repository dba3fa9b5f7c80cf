"""What reaches the terminal. Results go to standard output, and all else to standard error."""

from __future__ import annotations

import re
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import zip_longest
from typing import TextIO

OK, FELL_SHORT, BAD_INPUT = 0, 1, 2  # exit statuses

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")
_UNLIMITED = 10_000  # columns; text for a file or a pipe is not wrapped
_NAMED = 5  # of a list of boxes
_MANY = 200  # rows; Rich takes a millisecond to lay out each


def say(line: str) -> None:
    print(_printable(line, sys.stdout))


def complain(kind: str, message: str) -> None:
    for line in message.split("\n"):
        print(_printable(f"{kind}: {line}", sys.stderr), file=sys.stderr)


def show_table(headings: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    """The first column names a row, and the others are figures."""
    if len(rows) > _MANY:
        _show_plain([headings, *rows])
        return
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=None, pad_edge=False)
    for index, heading in enumerate(headings):
        table.add_column(heading, justify="right" if index else "left", overflow="fold")
    for row in rows:
        table.add_row(*(Text(_printable(cell, sys.stdout)) for cell in row))
    Console(width=None if sys.stdout.isatty() else _UNLIMITED).print(table)


def _show_plain(rows: Sequence[Sequence[str]]) -> None:
    cells = [[_printable(cell, sys.stdout) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip_longest(*cells, fillvalue="")]
    for name, *figures in cells:
        print(name.ljust(widths[0]), *map(str.rjust, figures, widths[1:]), sep="  ")


@contextmanager
def progress_bar(title: str) -> Iterator[Callable[[float], None]]:
    """Give a function to call with the share done. Only a terminal shows anything."""
    if not sys.stderr.isatty():
        yield lambda share: None
        return
    from rich.console import Console
    from rich.progress import Progress, TimeElapsedColumn

    columns = (*Progress.get_default_columns()[:-1], TimeElapsedColumn())
    with Progress(
        *columns, console=Console(stderr=True), transient=True, redirect_stdout=False
    ) as bar:
        task = bar.add_task(title, total=1)
        yield lambda share: bar.update(task, completed=share)


def counted(count: int, one: str, many: str = "") -> str:
    return f"{count} {one if count == 1 else many or one + 's'}"


def named(names: Sequence[str]) -> str:
    more = f" and {len(names) - _NAMED} more" if len(names) > _NAMED else ""
    return ", ".join(names[:_NAMED]) + more


def _printable(text: str, stream: TextIO) -> str:
    """A box's name must not steer the terminal, or fail on one that cannot show it."""
    text = _CONTROL.sub(lambda match: repr(match[0])[1:-1], text)
    encoding = stream.encoding or "utf-8"
    return text.encode(encoding, "backslashreplace").decode(encoding)
