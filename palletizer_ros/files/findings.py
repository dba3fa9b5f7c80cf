"""What is wrong or doubtful in a file, gathered so that all of it is told at once."""

from __future__ import annotations

from ..model import InputError

MAX_SHOWN = 200  # faults, or warnings, of one file


class Findings:
    """Each finding starts with the file and the place in it."""

    def __init__(self, source: str) -> None:
        self.source = source
        self._faults: list[str] = []
        self._warnings: list[str] = []

    def fault(self, cause: str, place: str = "") -> None:
        self._faults.append(self._told(cause, place))

    def warn(self, cause: str, place: str = "") -> None:
        self._warnings.append(self._told(cause, place))

    def pass_faults(self, *others: Findings) -> None:
        """Move the faults so far to those whom they concern."""
        for other in others:
            other._faults += self._faults
        self._faults = []

    def refusal(self, cause: str, place: str = "") -> InputError:
        """The error for a fault that leaves nothing more to read."""
        self.fault(cause, place)
        return InputError("\n".join(self._shortened(self._faults)))

    @property
    def error(self) -> InputError | None:
        return InputError("\n".join(self._shortened(self._faults))) if self._faults else None

    @property
    def warnings(self) -> tuple[str, ...]:
        return self._shortened(self._warnings)

    def _told(self, cause: str, place: str) -> str:
        return f"{self.source}, {place}: {cause}" if place else f"{self.source}: {cause}"

    def _shortened(self, lines: list[str]) -> tuple[str, ...]:
        lines = list(dict.fromkeys(lines))
        more = [self._told(f"and {len(lines) - MAX_SHOWN} more", "")] * (len(lines) > MAX_SHOWN)
        return (*lines[:MAX_SHOWN], *more)


def quoted(text: str) -> str:
    """A user's text, short and printable enough for a message."""
    return repr(text if len(text) <= 40 else text[:39] + "…")
