"""What a broker means when it turns a connection down, by the return code of its CONNACK (MQTT 3.1.1, 3.2.2.3)."""

from typing import Any

from aiomqtt.exceptions import MqttConnectError
from paho.mqtt.client import convert_connack_rc_to_reason_code

from channels.mqtt.credentials import PASSWORD, USER

# paho gives each code as its equal in MQTT 5.
_WRONG_VERSION, _WRONG_ID, _BAD_LOGIN, _NOT_AUTHORISED, _UNAVAILABLE = 132, 133, 134, 135, 136

_MEANINGS = {
    _WRONG_VERSION: "the broker does not speak this protocol version ({}). Let it accept MQTT 3.1.1.",
    _WRONG_ID: "the broker refuses our client id ({}). Let it accept ids of 23 characters that begin with 'interlock'.",
    _UNAVAILABLE: "the broker is unavailable ({}). Try again later, or look at the broker's own log.",
    _BAD_LOGIN: f"the broker refuses us for a wrong user name or password ({{}}). Check {USER} and {PASSWORD}.",
    _NOT_AUTHORISED: f"the broker refuses us ({{}}). Check {USER} and {PASSWORD}, and that this user may connect.",
}
_UNDEFINED = "the broker turns us down with a code that MQTT 3.1.1 does not define. Look at the broker's own log."


def connack_refusal(error: MqttConnectError) -> str:
    return _MEANINGS.get(_code(error), _UNDEFINED).format(error)


def is_passing(error: MqttConnectError) -> bool:
    """Whether the broker may take the same client a moment later."""
    return _code(error) == _UNAVAILABLE


def report_wrong_version(client: Any) -> None:
    """paho closes the connection on that code, and tells nobody why."""
    paho, handle = client._client, client._client._handle_connack

    def handle_connack() -> object:
        packet = paho._in_packet["packet"]
        if len(packet) == 2 and not client._connected.done():
            reason = convert_connack_rc_to_reason_code(packet[1])
            if reason.value == _WRONG_VERSION:
                client._connected.set_exception(MqttConnectError(reason))
        return handle()

    paho._handle_connack = handle_connack


def _code(error: MqttConnectError) -> int:
    return int(getattr(error.rc, "value", 0))
