"""Keys, passwords and TLS, against a Mosquitto that demands a login and has a certificate made here."""

import asyncio
import json
import shutil
import subprocess

import psutil
import pytest

from benchmarks.brokers import configured_mosquitto
from channels.mqtt.address import parse_address
from channels.mqtt.credentials import shared_key
from channels.mqtt.networks import probe
from interlock import InputError
from scenarios import load_scenario, run_live, run_virtual
from tests.helpers import interlock, write
from tests.scenarios.live.tools import KEY, same

PASSWORD = "correct horse battery"


def certificate(folder, name):
    paths = folder / f"{name}.pem", folder / f"{name}.key"
    command = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2"
    command += f" -subj /CN={name} -addext subjectAltName=IP:127.0.0.1"
    subprocess.run([*command.split(), "-out", paths[0], "-keyout", paths[1]], check=True, capture_output=True)
    return paths


@pytest.fixture
def guarded(tmp_path, monkeypatch, needs_mosquitto):
    """Its address, with the right login and authority in the environment."""
    if not shutil.which("openssl"):
        pytest.skip("openssl is not installed")
    (pem, key), users = certificate(tmp_path, "broker"), tmp_path / "users"
    users.write_text(f"signaller:{PASSWORD}\n")
    subprocess.run(["mosquitto_passwd", "-U", users], check=True, capture_output=True)
    (tmp_path / "password").write_text(f"{PASSWORD}\r\n")
    monkeypatch.setenv("INTERLOCK_BROKER_USER", "signaller")
    monkeypatch.setenv("INTERLOCK_BROKER_PASSWORD_FILE", str(tmp_path / "password"))
    monkeypatch.setenv("INTERLOCK_BROKER_CA", str(pem))
    with configured_mosquitto(tmp_path, f"certfile {pem}", f"keyfile {key}", f"password_file {users}") as port:
        yield f"mqtts://127.0.0.1:{port}"


@pytest.fixture
def path(tmp_path):
    return write(tmp_path, "at: 0, set: 1RA \n at: 1, fault: masquerade, for: 1", architecture="2oo2", duration=3)


def test_a_run_with_a_login_and_tls_shows_no_secret(guarded, path, monkeypatch, capfd):
    monkeypatch.setenv("INTERLOCK_KEY", KEY)
    monkeypatch.setenv("INTERLOCK_LOG", "debug")
    scenario, shown = load_scenario(path), []

    def look(_, pids):
        shown.extend(" ".join(psutil.Process(pid).cmdline()) for pid in pids.values())

    same(run_live(scenario, broker=guarded, on_start=look), run_virtual(scenario))
    out, logs = capfd.readouterr()
    assert (out, "connected" in logs) == ("", True)
    assert not any(secret in text for secret in (KEY, PASSWORD) for text in (*shown, logs))


def test_a_wrong_password_is_reported_and_not_shown(guarded, path, tmp_path, monkeypatch):
    (tmp_path / "password").write_text("not the password")
    monkeypatch.setenv("INTERLOCK_LOG", "debug")
    done = interlock("run", path, "--broker", guarded, "--json")
    assert done.returncode == 2
    assert "INTERLOCK_BROKER_PASSWORD" in json.loads(done.stdout)["error"]["message"]
    assert "not the password" not in done.stdout + done.stderr


def test_a_certificate_is_trusted_only_from_its_authority_and_for_its_name(guarded, path, tmp_path, monkeypatch):
    def refused(broker, words):
        with pytest.raises(InputError, match=words):
            run_live(load_scenario(path), broker=broker)

    refused(guarded.replace("127.0.0.1", "localhost"), "certificate is not trusted")
    monkeypatch.setenv("INTERLOCK_BROKER_CA", str(certificate(tmp_path, "another")[0]))
    refused(guarded, "certificate is not trusted")
    monkeypatch.delenv("INTERLOCK_BROKER_CA")
    refused(guarded, "certificate is not trusted")
    monkeypatch.setenv("INTERLOCK_BROKER_CA", str(path))
    refused(guarded, "Give the path of a PEM file")


def test_a_broker_that_demands_a_client_certificate(tmp_path, monkeypatch, guarded):
    pem, key = certificate(tmp_path, "client")
    settings = [f"certfile {tmp_path}/broker.pem", f"keyfile {tmp_path}/broker.key", f"cafile {pem}"]
    with configured_mosquitto(tmp_path, *settings, "require_certificate true", "allow_anonymous true") as port:
        addresses = [parse_address(f"mqtts://127.0.0.1:{port}")]
        with pytest.raises(InputError, match="INTERLOCK_BROKER_CERT"):
            asyncio.run(probe(addresses))
        monkeypatch.setenv("INTERLOCK_BROKER_CERT", str(pem))
        monkeypatch.setenv("INTERLOCK_BROKER_CERT_KEY", str(key))
        asyncio.run(probe(addresses))


def test_a_password_in_an_address_is_refused_and_not_shown():
    with pytest.raises(InputError, match="holds a password") as caught:
        parse_address("mqtt://signaller:hunter2@127.0.0.1")
    assert "hunter2" not in str(caught.value)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_key_file_is_read_as_editors_save_it(tmp_path, monkeypatch, encoding):
    (tmp_path / "key").write_text(f"{KEY} \r\n", encoding=encoding)
    monkeypatch.setenv("INTERLOCK_KEY_FILE", str(tmp_path / "key"))
    assert shared_key() == KEY.encode()


@pytest.mark.parametrize("key", ["short", " " * 20])
def test_a_weak_key_is_refused_and_never_taken_for_none(monkeypatch, key):
    monkeypatch.setenv("INTERLOCK_KEY", key)
    with pytest.raises(InputError, match="shorter than 16"):
        shared_key()
