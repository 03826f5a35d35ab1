"""The channel and the output stage that each architecture is built from."""

from channels.vital.architecture import Architecture
from channels.vital.processor.channel import Channel
from channels.vital.processor.coded import CodedChannel
from channels.vital.processor.diverse import DiverseChannel
from channels.vital.processor.paired import PairedChannel
from channels.vital.stage.dual import DualStage
from channels.vital.stage.output_stage import OutputStage
from channels.vital.stage.relay_driver import RelayDriver
from channels.wire.frame import Seal
from interlock.logic.program import Program

_BUILDS: dict[str, tuple[type[Channel], type[OutputStage]]] = {
    "plain": (Channel, OutputStage),
    "paired": (PairedChannel, DualStage),
    "coded": (CodedChannel, RelayDriver),
    "diverse": (DiverseChannel, OutputStage),
}


def new_channel(node: int, architecture: Architecture, program: Program, seal: Seal, cycle: int) -> Channel:
    return _BUILDS[architecture.build][0](node, architecture, program, seal, cycle)


def new_stage(architecture: Architecture, program: Program, seal: Seal, *, warm: bool) -> OutputStage:
    return _BUILDS[architecture.build][1](architecture, program, seal, warm=warm)
