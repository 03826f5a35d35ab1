"""Equations as one straight-line Python function. Only indices go into its source, never a user's name."""

from collections.abc import Callable, Mapping
from typing import Any as Anything

from interlock.logic.circuit import All, Any, Circuit, Expr, Guard, Not, Relay
from interlock.logic.image import ImageMap

Step = Callable[[bytes, bytes], bytes]
"""One cycle of the logic: the last image and this cycle's inputs give the next image."""


def source(circuit: Circuit, where: ImageMap, stuck: Mapping[str, int]) -> str:
    width = 8 * where.relay_bytes
    relays = "".join(f"r{index}," for index in range(width))
    counts = "".join(f"t{where.bits[relay]}," for relay in where.timers)
    lines = [
        f"word = from_bytes(inputs + image[{where.input_bytes}:{where.relay_bytes}])",
        f"({relays}) = format(word, '0{width}b').encode().translate(to_bits)",
        f"({counts}) = unpack(image, {where.relay_bytes})",
        *(f"r{where.bits[relay]} = {value:d}" for relay, value in stuck.items()),
    ]
    for equation in circuit.equations:
        index, condition = where.bits[equation.relay], _python(equation.expr, where.bits)
        if equation.delay:
            lines.append(f"if {condition}: r{index} = t{index} >= {equation.delay}; t{index} += not r{index}")
            lines.append(f"else: r{index} = t{index} = 0")
        else:
            lines.append(f"r{index} = {condition}")
        if equation.relay in stuck:
            lines.append(f"r{index} = {stuck[equation.relay]:d}")
    lines.append(f"word = int(bytes(({relays})).translate(to_digits), 2)")
    lines.append(f"return word.to_bytes({where.relay_bytes}) + pack({counts})")
    return "def step(image, inputs):\n " + "\n ".join(lines)


def build(text: str, where: ImageMap) -> Step:
    names: dict[str, Anything] = {
        "from_bytes": int.from_bytes,
        "to_bits": bytes.maketrans(b"01", b"\0\1"),
        "to_digits": bytes.maketrans(b"\0\1", b"01"),
        "unpack": where.counts.unpack_from,
        "pack": where.counts.pack,
    }
    exec(compile(text, "<relay equations>", "exec"), names)
    step: Step = names["step"]
    return step


def _python(expr: Expr, bits: Mapping[str, int]) -> str:
    if isinstance(expr, Relay):
        return f"r{bits[expr.name]}"
    if isinstance(expr, Guard):
        return _python(expr.term, bits)
    if isinstance(expr, Not):
        return f"not {_python(expr.term, bits)}"
    assert isinstance(expr, All | Any)
    word, empty = (" and ", "1") if isinstance(expr, All) else (" or ", "0")
    return f"({word.join([_python(term, bits) for term in expr.terms])})" if expr.terms else empty
