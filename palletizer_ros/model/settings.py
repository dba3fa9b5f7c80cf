"""One definition of each setting, from which its flag, ROS parameter and doc row are made."""

from __future__ import annotations

from dataclasses import MISSING, dataclass, field, fields
from functools import cache
from typing import Any

from .errors import InputError
from .units import finite


@dataclass(frozen=True, kw_only=True)
class Setting:
    """What one field of `Pallet`, `Rules`, `Options` or `Arm` means and may hold."""

    field: str  # the attribute that holds it
    name: str  # the ROS parameter; with dashes for dots and underscores, the flag
    kind: type  # int, float, bool or str
    default: Any  # None: the setting may be left unset
    help: str
    unit: str = ""  # settings in "mm" are metres as ROS parameters
    low: float | None = None
    high: float | None = None
    choices: tuple[str, ...] = ()

    @property
    def flag(self) -> str:
        return "--" + self.name.replace("_", "-").replace(".", "-")

    def checked(self, value: Any) -> Any:
        """Return `value` as this setting's type, or refuse it."""
        if value is None and self.default is None:
            return None
        if self.kind is bool or self.kind is str:
            return self._checked_word(value)
        number = finite(self.name, value)
        if self.kind is int and not number.is_integer():
            raise InputError(f"{self.name} must be a whole number, not {number:g}")
        if self.low is not None and self.high is not None and not self.low <= number <= self.high:
            span = f"{self.low:.10g} to {self.high:.10g} {self.unit}".rstrip()
            raise InputError(f"{self.name} must be from {span}, not {number:.10g}")
        return self.kind(number)

    def _checked_word(self, value: Any) -> Any:
        if self.choices and value not in self.choices:
            raise InputError(f"{self.name} must be one of {', '.join(self.choices)}, not {value!r}")
        if not isinstance(value, self.kind):
            wanted = "true or false" if self.kind is bool else "text"
            raise InputError(f"{self.name} must be {wanted}, not {value!r}")
        return value


def setting(kind: type, default: Any, help: str, **details: Any) -> Any:
    """Declare a dataclass field as a setting; `details` are further fields of `Setting`."""
    return field(default=default, metadata={"kind": kind, "help": help, **details})


def settings_of(group: Any) -> tuple[Setting, ...]:
    """The settings of a dataclass or of its instance, in the order declared."""
    return _settings_of(group if isinstance(group, type) else type(group))


@cache
def _settings_of(group: Any) -> tuple[Setting, ...]:
    return tuple(
        Setting(field=entry.name, default=entry.default, **{"name": entry.name, **entry.metadata})
        for entry in fields(group)
        if entry.metadata and entry.default is not MISSING
    )


def check_settings(group: Any) -> None:
    """Validate a frozen dataclass as it is made, and store each value as its setting's type."""
    for entry in settings_of(group):
        object.__setattr__(group, entry.field, entry.checked(getattr(group, entry.field)))
