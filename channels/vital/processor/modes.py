"""A channel's modes. Only the table lives here: what each cue is made of is the channel's business."""

from enum import Enum, IntEnum, auto


class Mode(IntEnum):
    STARTING = 0  # just switched on, with no state
    RUNNING = 1
    JOINING = 2  # computes from a copied state, with no output and no vote
    CUT_OUT = 3
    STANDBY = 4  # its pair cannot confirm that it matches the master, and waits for the link


class Cue(Enum):
    STATION_STARTS = auto()  # a new epoch, and all its inputs are still in the window
    START_MISSED = auto()  # a new epoch, heard of too late to compute from its beginning
    COUNTED = auto()  # the output stage counts this channel
    LEFT_OUT = auto()  # it counts others only
    STATION_STOPPED = auto()  # it counts nobody
    OUTVOTED = auto()  # the snapshot differs from every peer's
    LOST_STEP = auto()  # inputs have been missing for longer than is tolerated
    FAILED_ITS_TEST = auto()  # a self-test, or the second program's consent
    NOT_CONFIRMED = auto()  # the master is healthy, and is unheard or different
    PARTNER_STANDS_BY = auto()
    PARTNER_RESTARTED = auto()  # a pair is repaired as one
    LINK_RETURNED = auto()


# A pair that is not listed changes nothing.
NEXT_MODE: dict[tuple[Mode, Cue], Mode] = {
    (Mode.STARTING, Cue.STATION_STARTS): Mode.RUNNING,
    (Mode.STARTING, Cue.LEFT_OUT): Mode.JOINING,
    (Mode.RUNNING, Cue.START_MISSED): Mode.STARTING,
    (Mode.RUNNING, Cue.LEFT_OUT): Mode.CUT_OUT,
    (Mode.RUNNING, Cue.STATION_STOPPED): Mode.CUT_OUT,
    (Mode.RUNNING, Cue.OUTVOTED): Mode.CUT_OUT,
    (Mode.RUNNING, Cue.LOST_STEP): Mode.CUT_OUT,
    (Mode.RUNNING, Cue.FAILED_ITS_TEST): Mode.CUT_OUT,
    (Mode.RUNNING, Cue.NOT_CONFIRMED): Mode.STANDBY,
    (Mode.RUNNING, Cue.PARTNER_STANDS_BY): Mode.STANDBY,
    (Mode.JOINING, Cue.STATION_STARTS): Mode.RUNNING,
    (Mode.JOINING, Cue.START_MISSED): Mode.STARTING,
    (Mode.JOINING, Cue.COUNTED): Mode.RUNNING,
    (Mode.JOINING, Cue.STATION_STOPPED): Mode.STARTING,
    (Mode.JOINING, Cue.OUTVOTED): Mode.CUT_OUT,
    (Mode.JOINING, Cue.LOST_STEP): Mode.STARTING,
    (Mode.JOINING, Cue.FAILED_ITS_TEST): Mode.CUT_OUT,
    (Mode.JOINING, Cue.NOT_CONFIRMED): Mode.STANDBY,
    (Mode.STANDBY, Cue.STATION_STARTS): Mode.RUNNING,
    (Mode.STANDBY, Cue.START_MISSED): Mode.STARTING,
    (Mode.STANDBY, Cue.STATION_STOPPED): Mode.STARTING,
    (Mode.STANDBY, Cue.LINK_RETURNED): Mode.JOINING,
    (Mode.CUT_OUT, Cue.PARTNER_RESTARTED): Mode.STARTING,
    (Mode.CUT_OUT, Cue.STATION_STARTS): Mode.RUNNING,
    (Mode.CUT_OUT, Cue.START_MISSED): Mode.STARTING,
}
