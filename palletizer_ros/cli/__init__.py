"""The `palletize` command. Each subcommand is a module with `add_arguments` and `run`."""

from __future__ import annotations

import argparse
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from .. import __version__
from ..model import InputError
from .console import BAD_INPUT, complain

COMMANDS = {
    "plan": "stack the boxes of one or more orders",
    "check": "name each rule that a plan breaks, and the acceleration that it stands",
    "report": "draw a saved plan as an HTML page",
    "tune": "fit the planner's weights to a cell and its orders",
}

_INTERRUPTED, _PIPE_CLOSED = 130, 141  # as a shell reports these signals


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line, and return its exit status."""
    words = list(sys.argv[1:] if argv is None else argv)
    try:
        args = _parser(words[:1]).parse_args(words)
        status: int = args.run(args)
        sys.stdout.flush()
    except InputError as error:
        complain("error", str(error))
        return BAD_INPUT
    except KeyboardInterrupt:
        complain("stopped", "interrupted")
        return _INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # for the flush at exit
        return _PIPE_CLOSED
    return status


def _parser(chosen: Sequence[str]) -> argparse.ArgumentParser:
    """Only the chosen subcommand is imported, which keeps start-up short."""
    # An abbreviated flag would stop working as soon as a similar one was added.
    parser = argparse.ArgumentParser(
        prog="palletize", description="Stack mixed boxes on pallets.", allow_abbrev=False
    )
    parser.add_argument("--version", action="version", version=f"palletize {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, summary in COMMANDS.items():
        sentence = f"{summary[0].upper()}{summary[1:]}."
        command = commands.add_parser(name, help=summary, description=sentence, allow_abbrev=False)
        if name in chosen:
            module = import_module(f".{name}", __name__)
            module.add_arguments(command)
            command.set_defaults(run=module.run)
    return parser
