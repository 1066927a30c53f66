"""Where and how a project is served."""

import ipaddress
import re
import socket
from dataclasses import dataclass
from urllib.parse import urlsplit

from analysis.model.errors import UserError

_PREFIX = re.compile(r"(/[A-Za-z0-9_~-][A-Za-z0-9._~-]*)*/")
_DEFAULT_PORTS = {"http": 80, "https": 443}


@dataclass(frozen=True)
class Site:
    """``public_url`` is the address that browsers use when a proxy stands in front.

    ``names`` are further host names to answer to.
    """

    host: str = "127.0.0.1"
    public_url: str = ""
    names: tuple[str, ...] = ()
    demo: bool = False
    sandbox_mb: float = 200.0
    sandbox_hours: float = 2.0
    access_log: bool = False

    def __post_init__(self) -> None:
        if self.public_url and not (origin_of(self.public_url) and _PREFIX.fullmatch(self.prefix)):
            raise UserError(
                f"--public-url {self.public_url} is not an address that can be served. "
                "Write it as https://example.org/ or https://example.org/lithoscope/."
            )

    @property
    def prefix(self) -> str:
        return urlsplit(self.public_url).path.rstrip("/") + "/"

    @property
    def secure(self) -> bool:
        return urlsplit(self.public_url).scheme == "https"

    @property
    def shared(self) -> bool:
        """Whether anyone but this machine's users is meant to reach it."""
        return bool(self.public_url or self.names) or not is_loopback(self.host)

    def answers_to(self, name: str) -> bool:
        """Any other name may be a stranger's, pointed here so that their page can read ours.

        >>> [Site().answers_to(name) for name in ("localhost", "::1", "example.org", "192.0.2.1")]
        [True, True, False, False]
        """
        if is_loopback(name):
            return True
        known = [*self.names, urlsplit(self.public_url).hostname]
        if not is_loopback(self.host):
            if _address(name):
                return True
            known += [self.host, socket.gethostname()]
        return name in {other.lower() for other in known if other}


def _address(host: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    try:
        address = ipaddress.ip_address(host.strip("[]"))
    except ValueError:
        return None
    return getattr(address, "ipv4_mapped", None) or address


def is_loopback(host: str) -> bool:
    address = _address(host)
    return address.is_loopback if address else host.lower() == "localhost"


def is_private(host: str) -> bool:
    address = _address(host)
    return bool(address and address.is_private)


def origin_of(url: str) -> tuple[str, str, int] | None:
    """Scheme, host name and port.

    >>> origin_of("https://Example.org/a/"), origin_of("null")
    (('https', 'example.org', 443), None)
    """
    try:
        parts = urlsplit(url)
        if parts.hostname and "@" not in parts.netloc:
            return parts.scheme, parts.hostname, parts.port or _DEFAULT_PORTS[parts.scheme]
    except (KeyError, ValueError):
        pass
    return None
