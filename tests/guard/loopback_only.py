"""Refuses every connection and name look-up that would leave this machine."""

import ipaddress
import sys


class ForbiddenConnection(BaseException):
    """Not an Exception, so that no retry loop can swallow it."""


def is_loopback(host):
    try:
        return host in (None, "localhost") or ipaddress.ip_address(host).is_loopback
    except ValueError:
        return False


def audit(event, args):
    if event in ("socket.connect", "socket.sendto") and isinstance(args[1], tuple):
        host = args[1][0]
    elif event in ("socket.getaddrinfo", "socket.gethostbyname"):
        host = args[0]
    else:
        return
    if not is_loopback(host):
        raise ForbiddenConnection(host)


sys.addaudithook(audit)
