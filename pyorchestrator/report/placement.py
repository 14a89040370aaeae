"""Lays a directed graph out as rows of chains, and routes other links through channels between rows."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

ROW_WIDTH = 1240
GAP = 17  # between boxes
BOX_HEIGHT = 48
TRACK = 9  # between lines in a channel
MARGIN = 14

Point = tuple[float, float]


@dataclass(eq=False)
class Box:
    width: float
    control: bool = False
    row: int = -1
    x: float = 0  # of the left edge
    y: float = 0

    @property
    def middle(self) -> float:
        return self.x + self.width / 2


@dataclass(eq=False)
class Link:
    start: Box
    end: Box
    main: bool = True  # a chain follows its main link first
    points: list[Point] = field(default_factory=list)


@dataclass(eq=False)
class _Run:
    """A horizontal stretch of a link, in the channel above the row of the same number."""

    channel: int
    ends: list[float]
    track: int = 0


def place(boxes: Sequence[Box], links: Sequence[Link]) -> tuple[float, float]:
    """Give each box its place and each link its points. Return the width and the height of the whole."""
    rows = _fill_rows(boxes, links)
    bent = [link for link in links if not _is_straight(link, rows)]
    runs = _route(bent, rows)
    tracks = _assign_tracks([run for route in runs.values() for run in route], len(rows) + 1)
    tops, y = [], 0.0
    for count, row in zip(tracks, [*rows, []], strict=True):
        tops.append(y + MARGIN)
        y += 2 * MARGIN + (count - 1) * TRACK if count else MARGIN
        for box in row:
            box.y = y
        y += BOX_HEIGHT if row else 0
    for link in links:
        if link not in runs:
            level = link.start.y + BOX_HEIGHT / 2
            link.points = [(link.start.x + link.start.width, level), (link.end.x, level)]
            continue
        first, last = runs[link][0], runs[link][-1]
        link.points = [
            (first.ends[0], _edge_facing(link.start, first.channel)),
            *((x, tops[run.channel] + run.track * TRACK) for run in runs[link] for x in run.ends),
            (last.ends[1], _edge_facing(link.end, last.channel)),
        ]
    return max((box.x + box.width for box in boxes), default=0) + GAP, y


def _edge_facing(box: Box, channel: int) -> float:
    """Return the height of a box's bottom edge for a channel below it, and else of its top edge."""
    return box.y + BOX_HEIGHT if channel > box.row else box.y


def _fill_rows(boxes: Sequence[Box], links: Sequence[Link]) -> list[list[Box]]:
    """Place the longest chain that starts at what is placed already, again and again."""
    onward, feeders = defaultdict(list), defaultdict(list)
    for link in sorted(links, key=lambda link: not link.main):
        feeders[link.end].append(link.start)
        if link.start.control == link.end.control:
            onward[link.start].append(link.end)
    rows: list[list[Box]] = []
    while free := [box for box in boxes if box.row < 0]:
        free = [box for box in free if not box.control] or free
        ready = [box for box in free if not feeders[box] or any(feeder.row >= 0 for feeder in feeders[box])]
        chain = max((_chain(box, onward) for box in ready or free[:1]), key=len)
        anchor = next((box for box in feeders[chain[0]] if box.row >= 0), None)
        _put(chain, anchor, rows)
    return rows


def _chain(first: Box, onward: dict[Box, list[Box]]) -> list[Box]:
    chain = [first]
    while following := next((box for box in onward[chain[-1]] if box.row < 0 and box not in chain), None):
        if _width([*chain, following]) > ROW_WIDTH:
            break
        chain.append(following)
    return chain


def _width(chain: Sequence[Box]) -> float:
    return sum(box.width + GAP for box in chain)


def _put(chain: list[Box], anchor: Box | None, rows: list[list[Box]]) -> None:
    """Start a chain as nearly below its feeder as there is room, in the first row that has any."""
    width = _width(chain)
    last = max([width + GAP, *(box.x + box.width + GAP for row in rows for box in row)]) - width
    wanted = max(GAP, min(anchor.middle - chain[0].width / 2 if anchor else 0, last))
    for number in range(anchor.row + 1 if anchor else min(len(rows), 1), len(rows) + 1):
        row = rows[number] if number < len(rows) else []
        starts = [wanted, *(x for box in row for x in (box.x - width - GAP, box.x + box.width + 2 * GAP))]
        clear = [
            x
            for x in starts
            if GAP <= x <= max(last, GAP)
            and all(x + width + GAP <= box.x or x >= box.x + box.width + 2 * GAP for box in row)
        ]
        if clear:
            break
    if number == len(rows):
        rows.append(row)
    x = min(clear, key=lambda start: abs(start - wanted))
    for box in chain:
        box.row, box.x = number, x
        x += box.width + GAP
    row[:] = sorted(row + chain, key=lambda box: box.x)


def _is_straight(link: Link, rows: list[list[Box]]) -> bool:
    row = rows[link.start.row]
    return link.end.row == link.start.row and row.index(link.end) == row.index(link.start) + 1


def _route(links: Sequence[Link], rows: list[list[Box]]) -> dict[Link, list[_Run]]:
    runs: dict[Link, list[_Run]] = {}
    sides: dict[tuple[Box, int], list[tuple[_Run, int]]] = defaultdict(list)
    passes: dict[int, list[float]] = defaultdict(list)
    for link in links:
        start, end = link.start, link.end
        if start.row == end.row:  # the top row keeps its own loops above it
            channels = [start.row + 1 if start.row else 0]
        else:
            channels = list(range(min(start.row, end.row) + 1, max(start.row, end.row) + 1))
        crossed = channels[:-1]
        if start.row > end.row:
            channels, crossed = channels[::-1], crossed[::-1]
        stops = [start.middle]
        for number in crossed:
            stops.append(_passage(rows[number], stops[-1], passes[number]))
        stops.append(end.middle)
        runs[link] = [_Run(channel, stops[index : index + 2]) for index, channel in enumerate(channels)]
        sides[start, channels[0]].append((runs[link][0], 0))
        sides[end, channels[-1]].append((runs[link][-1], 1))
    for (box, _), ends in sides.items():
        _spread(box, ends)
    return runs


def _passage(row: list[Box], near: float, taken: list[float]) -> float:
    """Find the nearest place where a line can cross a row."""
    edges = [edge for box in row for edge in (box.x - GAP + 3, box.x + box.width + 3)]
    options = [x + step for x in (near, *edges) for step in (0, 4)]
    clear = [x for x in options if not any(box.x - 8 < x < box.x + box.width + 2 for box in row)]
    x = min(clear, key=lambda x: (any(abs(x - other) < 3 for other in taken), abs(x - near)))
    taken.append(x)
    return x


def _spread(box: Box, ends: list[tuple[_Run, int]]) -> None:
    """Share one side of a box among its links, in an order that keeps them from crossing."""

    def order(entry: tuple[_Run, int]) -> tuple[bool, float]:
        away = entry[0].ends[1 - entry[1]] - box.middle
        return away > 0, -away

    for number, (run, end) in enumerate(sorted(ends, key=order), 1):
        run.ends[end] = box.x + box.width * number / (len(ends) + 1)


def _assign_tracks(runs: Sequence[_Run], channels: int) -> list[int]:
    """Give each run a track that is free along its length, the shortest nearest the row that it serves."""
    tracks: list[list[list[_Run]]] = [[] for _ in range(channels)]
    for run in sorted(runs, key=lambda run: abs(run.ends[0] - run.ends[1])):
        low, high = min(run.ends) - TRACK, max(run.ends) + TRACK
        lanes = tracks[run.channel]
        free = (
            lane for lane in lanes if all(max(other.ends) < low or min(other.ends) > high for other in lane)
        )
        if (lane := next(free, None)) is None:
            lanes.append(lane := [])
        lane.append(run)
    for channel, lanes in enumerate(tracks):
        for track, lane in enumerate(lanes if channel else lanes[::-1]):
            for run in lane:
                run.track = track
    return [len(lanes) for lanes in tracks]
