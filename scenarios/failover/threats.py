"""Adds up the threats that each node has met. A channel's counts come in its verdicts, and start again with it."""

from channels.vital.stage.output_stage import OutputStage
from channels.wire.endpoint import COUNTS, THREATS
from channels.wire.nodes import FIELD, NAMES


class Threats:
    def __init__(self, stage: OutputStage, channels: int) -> None:
        self.totals = {NAMES[node]: dict.fromkeys(THREATS, 0) for node in (*range(channels), FIELD)}
        self._stage, self._last = stage, [bytes(COUNTS.size)] * len(NAMES)

    def observe(self) -> dict[int, str]:
        """By node, the threat for which it has just rejected the most frames."""
        news = {}
        counts = [(node, verdict.counts) for node, verdict in self._stage.verdicts.items()]
        for node, packed in (*counts, (FIELD, self._stage.endpoint.counts)):
            if packed != self._last[node]:
                (boot, *now), (last_boot, *before) = COUNTS.unpack(packed), COUNTS.unpack(self._last[node])
                more = {threat: a - b * (boot == last_boot) for threat, a, b in zip(THREATS, now, before, strict=True)}
                for threat, count in more.items():
                    self.totals[NAMES[node]][threat] += count
                self._last[node], more["deletion"] = packed, 0
                if any(more.values()):
                    news[node] = max(more, key=more.__getitem__)
        return news
