"""Steps that go to a train's driver or to a crossing, and not to an interlocking."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from interlock.readers.yaml_tree import Node
from io_sim.driver import HAND
from io_sim.level_crossing import MODES
from io_sim.railway import Railway
from io_sim.train import Working

TRAIN_VERBS: Mapping[str, tuple[str, ...]] = {"reverse": (), "go-on": (), "ats": ("to",), "misread": ("signal", "as")}
"""Each with its other keys."""
ROAD_VERBS = ("crossing", "obstacle")


@dataclass(frozen=True)
class TrainOrder:
    verb: str
    train: str
    on: bool = False
    signals: tuple[str, str] = ("", "")  # his own, and the one that the driver takes for it

    def __str__(self) -> str:
        return {
            "reverse": f"reverse train {self.train}",
            "go-on": f"tell train {self.train} to go on",
            "ats": f"cut the ATS of train {self.train} {'in' if self.on else 'out'}",
            "misread": f"the driver of train {self.train} takes signal {self.signals[1]} for {self.signals[0]}",
        }[self.verb]

    def carry_out(self, railway: Railway) -> str:
        """Returns why it cannot be, if so."""
        if self.verb == "reverse":
            return railway.reverse(self.train)
        if (train := railway.train(self.train)) is None:
            return "it is not on the rails"
        if self.verb == "ats":
            train.ats = self.on
        elif self.verb == "misread":
            train.misreads[self.signals[0]] = self.signals[1]
        elif not train.overran or train.speed or train.wrecked:
            return "it has not halted beyond a signal at stop"
        else:
            train.go_on(HAND)
        return ""


@dataclass(frozen=True)
class RoadOrder:
    crossing: str
    mode: str = ""
    obstacle: bool = False

    def __str__(self) -> str:
        words = {
            "closed": "close crossing {} by hand",
            "automatic": "put crossing {} back to automatic",
            "shunting": "put crossing {} in shunting mode",
            "": "put an obstacle on crossing {}" if self.obstacle else "take the obstacle off crossing {}",
        }
        return words[self.mode].format(self.crossing)

    def carry_out(self, railway: Railway) -> str:
        crossing = railway.crossings[self.crossing]
        if self.mode:
            crossing.mode = self.mode
        else:
            crossing.obstacle = self.obstacle
        railway.changes += 1
        return ""


def read_train_order(node: Node, verb: str, trains: Collection[str], signals: Collection[str]) -> TrainOrder:
    keys = node.keys(["at", verb, *TRAIN_VERBS[verb]])
    train = keys[verb].choice("train", trains)
    if verb == "misread":
        own, other = (keys[each].choice("signal", signals) for each in TRAIN_VERBS[verb])
        return TrainOrder(verb, train, signals=(own, other))
    return TrainOrder(verb, train, verb == "ats" and keys["to"].truth())


def read_road_order(node: Node, verb: str, crossings: Collection[str]) -> RoadOrder:
    keys = node.keys(["at", verb, "to"])
    name = keys[verb].choice("crossing", crossings)
    if verb == "obstacle":
        return RoadOrder(name, obstacle=keys["to"].truth())
    return RoadOrder(name, keys["to"].choice("way to work it", MODES))


def read_working(node: Node, entries: Collection[str], known: dict[str, Node], *, ats: bool) -> Working:
    """Adds it to the trains that are known."""
    keys = node.keys(["at", "train", "enter"], ["speed", "length", "obeys", "ats"])
    name = keys["train"].name()
    if name in known:
        raise node.error(f"there is already a train {name} ({known[name].place}). Give this another name.")
    working = Working(
        name,
        keys["enter"].choice("entry", entries),
        float(keys["speed"].number(1, 350)) if "speed" in keys else 60.0,
        float(keys["length"].number(10, 5000)) if "length" in keys else 120.0,
        keys["obeys"].truth() if "obeys" in keys else True,
        keys["ats"].truth() if "ats" in keys else ats,
    )
    known[name] = node
    return working
