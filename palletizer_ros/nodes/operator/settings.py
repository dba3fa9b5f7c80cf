"""The parameters of `operator_node`."""

from __future__ import annotations

import re
from dataclasses import dataclass
from ipaddress import ip_address

from ...model import InputError
from ...model.settings import check_settings, setting

_TOKEN = re.compile(r"[A-Za-z0-9._~+/=-]{16,256}")  # fit for a header and for a cookie


@dataclass(frozen=True, kw_only=True)
class Access:
    """Who may reach the page and the API."""

    host: str = setting(
        str, "127.0.0.1", "the address to listen on; any but loopback needs a token"
    )
    port: int = setting(int, 8080, "the port to listen on; 0: any free one", low=0, high=65535)
    token: str = setting(str, "", "the secret that every call of the API must bring; empty: none")
    allowed_hosts: str = setting(
        str, "", "further names by which clients reach this machine, separated by commas"
    )

    def __post_init__(self) -> None:
        check_settings(self)
        if self.token and not _TOKEN.fullmatch(self.token):
            raise InputError("token must be 16 to 256 letters, digits and signs among ._~+/=-")
        if not self.token and (self.allowed_hosts or not is_loopback(self.host)):
            what = "allowed_hosts" if self.allowed_hosts else f"host {self.host!r}"
            raise InputError(
                f"{what} would let other machines move the robot, so it needs a token: "
                "set the parameter token, as to the output of `openssl rand -hex 16`"
            )

    @property
    def names(self) -> frozenset[str]:
        """Those that a request's Host may have, besides the address that it came to."""
        names = ("localhost", self.host, *self.allowed_hosts.split(","))
        return frozenset(name.strip().lower() for name in names) - {""}


def is_loopback(host: str) -> bool:
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"
