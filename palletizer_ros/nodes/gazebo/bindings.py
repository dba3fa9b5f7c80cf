"""What the cell uses of gz-transport and gz-msgs, from whichever version is installed."""

from __future__ import annotations

from importlib import import_module
from typing import Any

from .versions import installed_modules

_TRANSPORT, _MSGS = installed_modules()


def _message(file: str, name: str) -> Any:
    return getattr(import_module(f"{_MSGS}.{file}_pb2"), name)


Node = import_module(_TRANSPORT).Node

Boolean = _message("boolean", "Boolean")
Double = _message("double", "Double")
Empty = _message("empty", "Empty")
Entity = _message("entity", "Entity")
EntityFactory = _message("entity_factory", "EntityFactory")
EntityPlugin_V = _message("entity_plugin_v", "EntityPlugin_V")
Pose_V = _message("pose_v", "Pose_V")
Scene = _message("scene", "Scene")
SerializedStepMap = _message("serialized_map", "SerializedStepMap")
StringMsg = _message("stringmsg", "StringMsg")
