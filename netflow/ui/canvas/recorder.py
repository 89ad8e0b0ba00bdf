"""Keeps the current value of everything in a scene and gives out only what changed."""

from typing import Any


class Channel:
    """One property of many items, such as the flow of every arc. An item never set has the value `default`."""

    __slots__ = ("_default", "_pending", "_values")

    def __init__(self, default: object) -> None:
        self._default = default
        self._values: dict[int, object] = {}
        self._pending: dict[int, object] = {}

    def set(self, index: int, value: object) -> None:
        self._pending[index] = value

    def commit(self) -> list[object]:
        """Index, value, index, value... for the items that differ from the last commit."""
        changes: list[object] = []
        for index, value in self._pending.items():
            if self._values.get(index, self._default) != value:
                self._values[index] = value
                changes += (index, value)
        self._pending.clear()
        return changes


class ChangeRecorder:
    """Named channels, and the notes that hold for the coming frame alone."""

    def __init__(self) -> None:
        self.channels: dict[str, Channel] = {}
        self._notes: dict[str, list[object]] = {}

    def channel(self, name: str, default: object = None) -> Channel:
        if name not in self.channels:
            self.channels[name] = Channel(default)
        return self.channels[name]

    def note(self, kind: str, value: object) -> None:
        self._notes.setdefault(kind, []).append(value)

    def commit(self) -> dict[str, Any]:
        """The notes, and under `set` a list of [channel number, index, value, index, value...]."""
        frame: dict[str, Any] = self._notes
        self._notes = {}
        changes = (channel.commit() for channel in self.channels.values())
        frame["set"] = [[number, *changed] for number, changed in enumerate(changes) if changed]
        return frame
