"""The input vote and the output stage, fed by hand with what no fault in the catalogue can send."""

from itertools import product

import pytest

from channels.vital.architecture import ARCHITECTURES
from channels.vital.inputs.circuit import healthy
from channels.vital.processor.channel import Channel
from channels.vital.processor.modes import Mode
from channels.vital.stage.output_stage import OutputStage
from channels.wire.endpoint import Endpoint
from channels.wire.frame import VERDICT
from channels.wire.nodes import FIELD
from interlock.logic.program import Program
from scenarios import load_station

LOOP = Program(load_station("loop"), 100)
AT_REST = LOOP.warm[LOOP.map.inputs]
SHUNTED = LOOP.map.flip(AT_REST, "21T.TR.IN")


class Rack:
    def __init__(self, name, programs=()):
        architecture = ARCHITECTURES[name]
        programs = programs or [LOOP] * architecture.size
        self.stage = OutputStage(architecture, LOOP, architecture.seal("run", LOOP), warm=True)
        self.channels = [
            Channel(node, architecture, program, architecture.seal("run", program), 0)
            for node, program in enumerate(programs)
        ]
        self.cycle = 0

    def step(self, *readings):
        def others(frames, node):
            return [(sender, frame) for sender, frame in enumerate(frames) if frame and sender != node]

        scan = self.stage.scan(self.cycle, list(map(healthy, readings)))
        inputs = [each.read(self.cycle, 100 * self.cycle, [(FIELD, scan)]) for each in self.channels]
        for each in self.channels:
            each.compute(others(inputs, each.node))
        snapshots = [each.snapshot() for each in self.channels]
        self.stage.vote([(each.node, each.judge(others(snapshots, each.node))) for each in self.channels])
        self.cycle += 1
        return self.stage.state, LOOP.map.read_output(self.stage.outputs, "21.WLR")


@pytest.mark.parametrize("readings", list(product([AT_REST, SHUNTED], repeat=3)), ids=range(8))
def test_three_readings_are_voted(readings):
    assert Rack("2oo3").step(*readings) == ("normal", readings.count(AT_REST) >= 2)


def test_a_passing_misreading_is_corrected_and_a_lasting_one_cuts_the_channel_out():
    rack = Rack("2oo3")
    readings = [SHUNTED, SHUNTED, AT_REST, SHUNTED, SHUNTED, SHUNTED]
    assert [rack.step(AT_REST, each, AT_REST) for each in readings] == [("normal", True)] * 5 + [("degraded", True)]
    assert rack.stage.membership.members == 0b101


def test_where_two_readings_differ_the_input_is_0():
    assert Rack("2oo2").step(AT_REST, SHUNTED) == ("normal", False)


def test_a_channel_with_other_station_data_is_cut_out_and_never_joins():
    rack = Rack("2oo3", [LOOP, Program(load_station("loop"), 99), LOOP])
    assert [rack.step(*[AT_REST] * 3)[0] for _ in range(30)] == ["normal"] * 2 + ["degraded"] * 28


def test_a_lying_channel_can_neither_turn_an_output_on_nor_cut_a_peer_out():
    architecture = ARCHITECTURES["2oo3"]
    seal, layout = architecture.seal("run", LOOP), architecture.sizes(LOOP).verdict
    stage = OutputStage(architecture, LOOP, seal, warm=True)
    senders = [Endpoint(node, seal, 1) for node in range(3)]
    honest, all_on = LOOP.warm[LOOP.map.outputs], b"\xff" * LOOP.map.output_bytes
    for cycle in range(10):
        said = [(0b110, 0, honest), (0b001, 0b100, all_on), (0b011, 0, honest)]
        verdicts = [layout.pack(0, cycle, Mode.RUNNING, *each[:2], *[0] * 10, b"", each[2], LOOP.warm) for each in said]
        stage.scan(cycle, [healthy(AT_REST)] * 3)
        stage.vote([(node, senders[node].seal(VERDICT, cycle, each)) for node, each in enumerate(verdicts)])
        assert (stage.state, stage.outputs) == ("normal", honest)
