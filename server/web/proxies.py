"""Which address a request came from, when a proxy may stand in between."""

from ipaddress import IPv6Address, ip_address

from flask import request

from server.web.context import current_settings


def client_address() -> str | None:
    """Anyone can send `X-Forwarded-For`. Only its last entry counts, and only from our proxy."""
    forwarded = request.headers.get("X-Forwarded-For", "").rpartition(",")[2].strip()
    return forwarded if forwarded and _is_our_proxy(request.remote_addr) else request.remote_addr


def _is_our_proxy(peer: str | None) -> bool:
    if peer is None:
        return False
    address = ip_address(peer)
    if isinstance(address, IPv6Address):
        address = address.ipv4_mapped or address
    settings = current_settings()
    if settings.proxies:
        return any(address in network for network in settings.proxies)
    # Fairstop speaks no TLS, so an https address means that there is a proxy.
    return settings.is_https and address.is_loopback
