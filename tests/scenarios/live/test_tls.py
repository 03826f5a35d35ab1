"""Each way in which TLS can fail, against a Mosquitto whose certificates are made as `man mosquitto-tls` shows."""

import asyncio
import re
import shutil
import socket
import ssl
import subprocess

import pytest

from benchmarks.brokers import configured_mosquitto, free_port
from channels.mqtt.address import parse_address
from channels.mqtt.networks import probe
from interlock import InputError

CA, CERT, CERT_KEY = "INTERLOCK_BROKER_CA", "INTERLOCK_BROKER_CERT", "INTERLOCK_BROKER_CERT_KEY"
NEW_KEY = "-newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes"


def openssl(folder, command):
    subprocess.run(["openssl", *command.split()], cwd=folder, check=True, capture_output=True)


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    if not shutil.which("openssl"):
        pytest.skip("openssl is not installed")
    folder = tmp_path_factory.mktemp("tls")
    for name in ("ca", "other"):
        openssl(
            folder,
            f"req -new -x509 -days 2 -extensions v3_ca {NEW_KEY} -subj /CN={name} -keyout {name}.key -out {name}.crt",
        )
    for name, host, authority, days in (
        ("server", "localhost", "ca", 2),
        ("expired", "localhost", "ca", -1),
        ("client", "signaller", "ca", 2),
        ("stranger", "signaller", "other", 2),
    ):
        openssl(folder, f"req -new {NEW_KEY} -subj /CN={host} -keyout {name}.key -out {name}.csr")
        signer = f"-CA {authority}.crt -CAkey {authority}.key -CAcreateserial"
        openssl(folder, f"x509 -req -in {name}.csr {signer} -out {name}.crt -days {days}")
    openssl(folder, "pkey -in client.key -des3 -passout pass:secret -out locked.key")
    return folder


@pytest.fixture
def strict(monkeypatch):
    """Sets the check that Python makes from 3.13 on, or takes it away, whichever Python this is."""

    def choose(on, make=ssl.create_default_context):
        def context(**options):
            made = make(**options)
            made.verify_flags = made.verify_flags & ~ssl.VERIFY_X509_STRICT | ssl.VERIFY_X509_STRICT * on
            return made

        monkeypatch.setattr(ssl, "create_default_context", context)

    return choose


@pytest.fixture
def broker(files, tmp_path, monkeypatch, needs_mosquitto, strict):
    def start(name="server", *more):
        own = f"cafile {files}/ca.crt", f"certfile {files}/{name}.crt", f"keyfile {files}/{name}.key"
        return configured_mosquitto(tmp_path, *own, "allow_anonymous true", *more)

    strict(False)
    monkeypatch.setenv(CA, str(files / "ca.crt"))
    return start


def connect(port, host="localhost"):
    asyncio.run(probe([parse_address(f"mqtts://{host}:{port}")]))


def refusal(port, host="localhost"):
    with pytest.raises(InputError) as caught:
        connect(port, host)
    return str(caught.value)


def test_an_authority_with_no_key_usage_is_named_and_the_cure_works(broker, files, tmp_path, strict, monkeypatch):
    with broker() as port:
        connect(port)
        strict(True)
        words = refusal(port)
        assert ("no key usage" in words, CA in words) == (True, False)
        options = re.search("-addext .*", words)[0]
        openssl(tmp_path, f"req -new -x509 -days 2 -key {files}/ca.key -subj /CN=ca {options} -out again.crt")
        monkeypatch.setenv(CA, str(tmp_path / "again.crt"))
        connect(port)


def test_a_wrong_host_name_is_not_blamed_on_the_authority(broker):
    with broker() as port:
        words = refusal(port, "127.0.0.1")
    assert ("another host than 127.0.0.1" in words, CA in words) == (True, False)


def test_nor_is_a_certificate_that_has_expired(broker):
    with broker("expired") as port:
        words = refusal(port)
    assert ("Renew it" in words, CA in words) == (True, False)


def test_an_unknown_authority_is_told_from_a_wrong_one(broker, files, monkeypatch):
    with broker() as port:
        monkeypatch.setenv(CA, str(files / "other.crt"))
        assert f"not signed by the authority in {files / 'other.crt'}" in refusal(port)
        monkeypatch.delenv(CA)
        assert f"not one that this system knows. Name it in {CA}" in refusal(port)


def test_a_port_that_speaks_no_tls_is_told_from_one_that_is_shut(mosquitto):
    words = refusal(mosquitto[0].rpartition(":")[2], "127.0.0.1")
    assert ("speaks no TLS" in words, "mqtt://" in words, CERT in words) == (True, True, False)
    assert "Start one there" in refusal(free_port(), "127.0.0.1")


def test_a_client_certificate_that_is_missing_is_told_from_one_that_is_refused(broker, files, monkeypatch):
    def show(name):
        monkeypatch.setenv(CERT, str(files / f"{name}.crt"))
        monkeypatch.setenv(CERT_KEY, str(files / f"{name}.key"))

    with broker("server", "require_certificate true") as port:
        assert f"wants a client certificate. Name yours in {CERT}" in refusal(port)
        show("stranger")
        assert f"does not know the authority of the certificate in {CERT}" in refusal(port)
        show("expired")
        assert f"the certificate in {CERT} has expired" in refusal(port)
        show("client")
        connect(port)


def test_a_server_that_speaks_tls_and_no_mqtt_is_not_said_to_want_a_certificate(broker, files):
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(files / "server.crt", files / "server.key")

    async def attempt(listener):
        async with await asyncio.start_server(lambda _, writer: writer.close(), sock=listener, ssl=context):
            await probe([parse_address(f"mqtts://localhost:{listener.getsockname()[1]}")])

    with socket.create_server(("127.0.0.1", 0)) as listener, pytest.raises(InputError, match="TLS works, and no MQTT"):
        asyncio.run(attempt(listener))


@pytest.mark.parametrize(
    ("certificate", "key", "words"),
    [
        ("client.crt", "locked.key", f"{CERT_KEY}: the key is encrypted"),
        ("client.crt", "stranger.key", f"{CERT_KEY}: is not the key of the certificate"),
        ("client.crt", "missing.key", f"{CERT_KEY}: cannot be used: No such file"),
        ("client.crt", "", f"{CERT_KEY}: is not set"),
        ("client.key", "client.crt", f"{CERT}: cannot be used: it holds no certificate"),
    ],
)
def test_a_clients_own_files_are_each_blamed_for_their_own_fault(files, monkeypatch, certificate, key, words):
    monkeypatch.setenv(CERT, str(files / certificate))
    monkeypatch.setenv(CERT_KEY, key and str(files / key))
    assert refusal(free_port(), "127.0.0.1").startswith(words)
