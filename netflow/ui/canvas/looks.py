"""The vocabulary of the drawing: what a node, an arc or a highlight can look like."""

from enum import StrEnum


class Shape(StrEnum):
    """The outline of a node."""

    ORDINARY = "ordinary"  # a circle
    SOURCE = "source"  # a tinted box that points to the right
    SINK = "sink"  # a tinted box with a double edge
    SPLIT = "split"  # a half-circle, flat where the arcs leave
    ASSEMBLY = "assembly"  # a half-circle, flat where the arcs enter
    AUXILIARY = "auxiliary"  # a dashed circle: an artificial root, a super source or a super sink


class Badge(StrEnum):
    """A small sign at a corner of a node. A node may have several."""

    CLOSED = "closed"  # a cross: a site that is not open
    SHORT = "short"  # a triangle with an exclamation mark: demand that goes unmet
    STOCK = "stock"  # a crate: something waits here


class Style(StrEnum):
    """The lasting look of an arc. Styles differ in dash or weight as well as in colour."""

    PLAIN = "plain"  # solid; grey when empty, blue when it carries flow
    TREE = "tree"  # solid and heavy
    LOWER = "lower"  # at its lower bound: thin and dashed
    UPPER = "upper"  # at its upper bound, saturated: a double line
    THIN_UPPER = "thin-upper"  # the same, but thin whatever its flow, so that a tree stands out beside it
    AUXILIARY = "auxiliary"  # added by a method: dotted
    ARTIFICIAL = "artificial"  # added, and in the tree: dotted and heavy
    RESIDUAL = "residual"  # flow that can be sent back: dash-dot
    FADED = "faded"  # out of play: a pale hairline


class Mark(StrEnum):
    """A highlight that lasts for one frame. On an arc it is a halo and a sign, on a node a ring."""

    CANDIDATE = "candidate"
    ENTERING = "entering"
    PATH = "path"  # a path or a cycle, with chevrons in the direction of travel
    LEAVING = "leaving"  # also a bottleneck
    PROOF = "proof"  # a cut, or the set that proves an answer
    CHANGED = "changed"
    FAILED = "failed"
