"""The field and the route setter over a real broker, in real time. They share a loop, which turns only when told."""

import asyncio
from contextlib import AsyncExitStack

import pytest

from channels.mqtt.address import parse_addresses
from interlock.traffic.messages import Indications, Request
from scenarios import load_scenario
from scenarios.field.timeline import Timeline
from scenarios.line.control.feed import InProcess
from scenarios.live.envelope import Post
from scenarios.live.line.remote_setter import RemoteSetter
from scenarios.live.line.setter_node import SetterNode, line_and_trains, setter_post
from scenarios.virtual.line_world import LineWorld
from tests.scenarios.live.line.tools import write_line
from tests.scenarios.live.tools import PATIENCE_S

FIRST_ROUTE = Request("set", "A/1RA")


class Pair:
    def __init__(self, scenario, url, runner):
        self.scenario, self.brokers, self.runner, self.task = scenario, parse_addresses([url]), runner, None
        post = setter_post(Post("pair", b""), scenario)
        self.remote = RemoteSetter(post, self.brokers, runner, Timeline([], keep=False), real=True)
        self.whole = wanting_a_route(scenario)

    def start_setter(self):
        if self.task:
            self.task.cancel()
        node = SetterNode(self.scenario, Post("pair", b""), self.brokers)
        self.task = self.runner.get_loop().create_task(node.serve(patient=True))
        assert self.runner.run(self.remote.roll_call(1, [0], PATIENCE_S)) == 0

    def ask(self, second):
        return self.remote.ask(self.whole._replace(now=self.whole.now + second))

    def deliver(self):
        assert self.runner.run(self.remote._wait(lambda: bool(self.remote._answer), PATIENCE_S))


def wanting_a_route(scenario):
    """The whole indications of the first second in which a route is due."""
    states, trains, found = {}, {}, []

    class Spy(InProcess):
        def ask(self, indications):
            states.update(indications.states)
            trains.update(indications.trains)
            requests = super().ask(indications)
            found.extend(Indications(indications.now, dict(states), dict(trains)) for _ in requests.commands)
            return requests

    world = LineWorld(scenario)
    world.field.control.feed.process = Spy(scenario)
    while not found:
        world.step()
    return found[0]


@pytest.fixture
def pair(tmp_path, mosquitto):
    with asyncio.Runner() as runner:
        it, stack = Pair(load_scenario(write_line(tmp_path)), mosquitto[0], runner), AsyncExitStack()
        runner.run(stack.enter_async_context(it.remote.bus.open(needed=1)))
        it.start_setter()
        yield it
        runner.run(stack.aclose())


def test_a_real_beat_never_waits_and_gets_the_answer_a_second_later(pair):
    assert pair.ask(0) is None
    pair.deliver()
    assert pair.ask(1).commands == (FIRST_ROUTE,)


def test_commands_that_come_after_the_setter_was_given_up_are_dropped(pair):
    assert [pair.ask(second) for second in range(5)] == [None] * 5
    pair.deliver()
    late = pair.ask(5)
    assert (late.commands, late.shown["describer A/1R"][0]) == ((), "T1")


def test_a_lost_question_is_asked_again(pair):
    pair.remote.bus.unused.add(0)
    pair.ask(0)
    pair.remote.bus.unused.clear()
    assert pair.ask(1) is None
    pair.deliver()
    assert pair.ask(2).commands == (FIRST_ROUTE,)


def test_a_setter_that_was_started_again_unseen_acts_only_on_whole_indications(pair):
    pair.ask(0)
    pair.deliver()
    pair.start_setter()
    assert pair.ask(1) is not None
    pair.deliver()
    # That question held only changes, and so does this one. The third follows a silence, so it is whole.
    assert [pair.ask(2), pair.ask(3)] == [None, None]
    pair.deliver()
    assert pair.ask(4).commands == (FIRST_ROUTE,)


def test_a_setter_with_other_trains_is_not_heard():
    def key(name, timetable=None):
        return setter_post(Post("pair", b""), line_and_trains(name, timetable)).key

    assert key("single-line") == key("valley", "single-line") != key("valley", "three-trains")
