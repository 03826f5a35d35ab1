"""TLS to a broker: the client's settings, and why a connection over it has failed."""

import contextlib
import os
import ssl
from collections.abc import Mapping
from typing import Any, NoReturn

from channels.mqtt.address import Address
from channels.mqtt.credentials import CA, CERT, CERT_KEY
from interlock.errors import InputError

# OpenSSL's numbers for what it finds wrong with a certificate, from x509_vfy.h.
_NOT_YET_VALID, _EXPIRED = 9, 10
_UNKNOWN_AUTHORITY = (2, 7, 18, 19, 20, 21)
_WRONG_NAME = (62, 64)
_TOO_WEAK = (66, 67, 68)
_NO_KEY_USAGE = 92
_ONLY_WHEN_STRICT = range(78, 95)

_AUTHORITY_OPTIONS = "-addext basicConstraints=critical,CA:TRUE -addext keyUsage=critical,keyCertSign,cRLSign"
_ALERTS: Mapping[str, str] = {
    "CERTIFICATE_REQUIRED": f"the broker wants a client certificate. Name yours in {CERT}, and its key in {CERT_KEY}.",
    "UNKNOWN_CA": f"the broker does not know the authority of the certificate in {CERT}. Use one signed by its cafile.",
    "CERTIFICATE_EXPIRED": f"the broker says that the certificate in {CERT} has expired. Get a new one.",
    "CERTIFICATE_REVOKED": f"the broker says that the certificate in {CERT} has been revoked. Get a new one.",
    "PROTOCOL_VERSION": "the broker speaks only a version of TLS that is too old. Let it speak TLS 1.2 or later.",
}


class _Socket(ssl.SSLSocket):
    """Under TLS 1.3 a broker refuses a client after the handshake, by an alert that the MQTT library throws away."""

    def read(self, *arguments: Any, **options: Any) -> Any:
        try:
            return super().read(*arguments, **options)
        except ssl.SSLError as error:
            if _alert(error) and isinstance(self.context, Context):
                self.context.alert = error
            raise

    def send(self, *arguments: Any, **options: Any) -> int:
        try:
            return super().send(*arguments, **options)
        except (ConnectionError, ssl.SSLEOFError):
            # The broker has closed the connection already, and its alert is still unread.
            with contextlib.suppress(OSError):
                self.read()
            raise


class Context(ssl.SSLContext):
    sslsocket_class = _Socket
    alert: ssl.SSLError | None = None  # the last that a broker sent after a handshake


def tls_context() -> Context:
    """The broker's certificate and name are always checked: against the system's authorities, or the one given."""
    authority = os.environ.get(CA) or None
    try:
        context = ssl.create_default_context(cafile=authority)
    except OSError as error:
        cause = "it holds no certificate" if isinstance(error, ssl.SSLError) else error.strerror
        raise InputError(CA, f"cannot be used: {cause}. Give the path of a PEM file.") from None
    # Python's defaults grow stricter from version to version, and only its own function knows them.
    context.__class__ = Context
    assert isinstance(context, Context)
    if certificate := os.environ.get(CERT):
        _load_own(context, certificate, os.environ.get(CERT_KEY) or None)
    return context


def _load_own(context: Context, certificate: str, key: str | None) -> None:
    def refuse_passphrase() -> NoReturn:
        fix = "Make a copy without one: openssl pkey -in KEY -out NEW"
        raise InputError(CERT_KEY if key else CERT, f"the key is encrypted with a passphrase. {fix}")

    try:
        ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT).load_verify_locations(certificate)
    except OSError as error:
        cause = "it holds no certificate" if isinstance(error, ssl.SSLError) else error.strerror
        raise InputError(CERT, f"cannot be used: {cause}. Give the path of a PEM file.") from None
    try:
        context.load_cert_chain(certificate, key, password=refuse_passphrase)
    except OSError as error:
        reason = getattr(error, "reason", None) or ""
        if reason.endswith(("TOO_SMALL", "TOO_WEAK")):
            raise InputError(CERT, "has a key or a signature that is too weak. Get a new certificate.") from None
        if reason.endswith("MISMATCH") or reason == "NO_CERTIFICATE_ASSIGNED":
            raise InputError(CERT_KEY, f"is not the key of the certificate in {CERT}. Give its own.") from None
        if not key:
            raise InputError(CERT_KEY, f"is not set, and the file in {CERT} holds no key. Set it.") from None
        cause = "it holds no key" if isinstance(error, ssl.SSLError) else error.strerror
        raise InputError(CERT_KEY, f"cannot be used: {cause}. Give the path of a PEM file.") from None


def tls_refusal(error: BaseException, address: Address) -> str:
    """The cause and the cure. Nothing if the host was never reached, for then TLS has played no part."""
    # The MQTT library keeps only the text, and leaves the error itself as the context of its own.
    cause = error.__context__ if isinstance(error.__context__, OSError) and not isinstance(error, OSError) else error
    if isinstance(cause, ssl.SSLCertVerificationError):
        return f"the broker's certificate is not trusted: {_distrust(cause, address)}"
    if alert := _alert(cause):
        return _ALERTS.get(alert) or _other_alert(alert)
    if isinstance(cause, ssl.SSLError | ConnectionResetError | BrokenPipeError) or "handshake" in str(cause):
        return f"port {address.port} speaks no TLS. Give the broker's port for TLS, or use mqtt:// for this one."
    # It passes on the text of an error in connecting, and has words of its own for a later time-out.
    if isinstance(cause, OSError) and str(error) == str(cause):
        return ""
    return "TLS works, and no MQTT broker answers over it. Check the port, and the broker's own log."


def _distrust(error: ssl.SSLCertVerificationError, address: Address) -> str:
    code, words = error.verify_code, error.verify_message.rstrip(".")
    if code in _WRONG_NAME:
        fix = "Use the name that it was made for, or make one with this in its subjectAltName."
        return f"it was made for another host than {address.host}. {fix}"
    if code == _EXPIRED:
        return "it has expired, or its authority's has. Renew it, or set this machine's clock right."
    if code == _NOT_YET_VALID:
        return "it is not valid yet, or its authority's is not. Check this machine's clock, and that of its maker."
    if code in _UNKNOWN_AUTHORITY and os.environ.get(CA):
        return (
            f"it is not signed by the authority in {os.environ[CA]}. Put its own authority, and any between, in {CA}."
        )
    if code in _UNKNOWN_AUTHORITY:
        return f"its authority is not one that this system knows. Name it in {CA}."
    if code == _NO_KEY_USAGE:
        fix = f"Make the authority's certificate again, with the same key and subject, and: {_AUTHORITY_OPTIONS}"
        return f"its authority has no key usage, which Python demands from 3.13 on. {fix}"
    if code in _ONLY_WHEN_STRICT:
        return f"it or its authority breaks a rule that Python holds to from 3.13 on ({words}). Make it again to fit."
    if code in _TOO_WEAK:
        return f"it or its authority is too weak ({words}). Make it again, with 2,048 bits or more and SHA-256."
    return f"{words}. Have it made again without that fault."


def _alert(error: BaseException) -> str:
    """What the far end gave as its reason, such as UNKNOWN_CA."""
    return (getattr(error, "reason", None) or "").partition("_ALERT_")[2] if isinstance(error, ssl.SSLError) else ""


def _other_alert(alert: str) -> str:
    words = alert.lower().replace("_", " ")
    if os.environ.get(CERT):
        return f"the broker ends TLS ({words}). See its log for what it has against the certificate in {CERT}."
    # Under TLS 1.2 a missing certificate has no alert of its own.
    return f"the broker ends TLS ({words}). If it wants a client certificate, set {CERT}. If not, see its log."
