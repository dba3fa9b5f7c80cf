"""Frozen values that validate themselves. Lengths are whole millimetres, masses kilograms."""

from .arm import Arm
from .box import MAX_ID_LENGTH, Box, Size
from .errors import InputError
from .options import Options
from .order import Order, Tally
from .pallet import PRESETS, Pallet
from .placement import Placement, Unplaced
from .plan import MAX_ORDER_SIZE, Plan, Stack
from .rules import Rules
from .settings import Setting, settings_of

__all__ = [
    "MAX_ID_LENGTH",
    "MAX_ORDER_SIZE",
    "PRESETS",
    "Arm",
    "Box",
    "InputError",
    "Options",
    "Order",
    "Pallet",
    "Placement",
    "Plan",
    "Rules",
    "Setting",
    "Size",
    "Stack",
    "Tally",
    "Unplaced",
    "settings_of",
]
