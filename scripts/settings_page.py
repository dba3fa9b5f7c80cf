"""Print docs/settings.md, from the definitions that also give the flags and ROS parameters."""

from __future__ import annotations

from collections.abc import Iterator

from palletizer_ros.cli.check import Trial
from palletizer_ros.cli.flags import COLUMN_HELP, flagged, shown_default
from palletizer_ros.files import Dialect
from palletizer_ros.model import PRESETS, Arm, Options, Pallet, Rules, Setting, settings_of

INTRODUCTION = """\
<!-- Made by: python scripts/settings_page.py > docs/settings.md -->
# Settings

Each setting is a flag of `palletize` and a keyword of the class named in its section. Those of
the pallet, rules, search and arm are also parameters of `planner_node`, in metres where they are
in millimetres here; see [ros.md](ros.md). A switch such as `--tipping` is undone by `--no-tipping`.
"""

SECTIONS = (
    ("Pallet", Pallet, "The keywords are `length`, `width`, `height`, `max_weight` and `weight`."),
    (
        "Rules",
        Rules,
        "Each holds after every placement. Three more always hold: a box goes in straight down, "
        "the\nwhole stack is in static equilibrium, and no box carries more than its `max_load`.\n"
        "[plans.md](plans.md#rules) defines them all.",
    ),
    ("Search", Options, "The same boxes and settings give the same plan, unless time runs out."),
    ("Arm", Arm, "A gripper that comes from above. The defaults limit nothing."),
    ("Reading tables", Dialect, "See [orders.md](orders.md)."),
    ("Physics", Trial, "Flags of `palletize check` only; see [plans.md](plans.md#physics)."),
)


def page() -> str:
    return "\n".join([INTRODUCTION, *(line for part in SECTIONS for line in _section(*part))])


def _section(title: str, group: type, remark: str) -> Iterator[str]:
    yield f"## {title}\n"
    yield f"{remark}\n" if group is Trial else f"Class `{group.__name__}`. {remark}\n"
    yield "| name | flag | default | values | meaning |\n|---|---|---|---|---|"
    for entry in settings_of(group):
        flag = entry.flag if entry in flagged(group) else "--pallet"
        default = shown_default(entry) or "none"
        yield f"| `{entry.name}` | `{flag}` | {default} | {_values(entry)} | {entry.help} |"
    if group is Dialect:
        yield f"| `column` | `--column` | none | `NAME=HEADER` | {COLUMN_HELP} |"
    if group is Pallet:
        yield "\n`--pallet` and `Pallet.parse` take `LxWxH` in millimetres, a size with a unit"
        yield "(`48x40x60in`, `120x80x180cm`, `48inx40inx5ft`), or a preset:\n"
        yield "| preset | size, mm | max_weight, kg |\n|---|---|---|"
        for name, pallet in PRESETS.items():
            yield f"| `{name}` | {' × '.join(map(str, pallet.size))} | {pallet.max_weight:g} |"
    yield ""


def _values(entry: Setting) -> str:
    if entry.low is not None and entry.high is not None:
        return f"{entry.low:,.10g} to {entry.high:,.10g} {entry.unit}".rstrip()
    if entry.kind is bool:
        return "on, off"
    return ", ".join(f"`{choice}`" for choice in entry.choices) or "text"


if __name__ == "__main__":
    print(page(), end="")
