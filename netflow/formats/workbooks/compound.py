"""The container of XLS and other old Office files, as in Microsoft's specification [MS-CFB]."""

import struct
from collections.abc import Iterator, Sequence

_LAST_SECTOR = 0xFFFFFFFA
_SMALL_SECTOR_BYTES = 64
_STREAM = 2


class CompoundFile:
    """Named streams, each a chain of sectors. A damaged file raises ValueError, IndexError or ``struct.error``."""

    def __init__(self, data: bytes) -> None:
        shift, directory, self._cutoff, self._small_table, more = struct.unpack_from("<30xH16xI4xII4xI", data)
        if shift not in (9, 12):
            raise ValueError("The sectors have no known size.")
        self._size = 2**shift
        self._sectors = memoryview(data)[self._size :]
        listed = list(_numbers(data[76:512]))
        while more < _LAST_SECTOR and len(listed) * self._size < len(data):
            *places, more = _numbers(self._sector(more))
            listed += places
        needed = listed[: len(data) // self._size + 1]
        self._table = _numbers(b"".join(self._sector(place) for place in needed if place < _LAST_SECTOR))
        entries = list(struct.iter_unpack("<64sHB49xII4x", self._chain(directory)))
        self._small_sectors: int = entries[0][3]
        self.streams: dict[str, tuple[int, int]] = {}
        """By name in lower case, the first sector and the size."""
        for name, length, kind, start, size in entries:
            if kind == _STREAM:
                self.streams.setdefault(name[: length - 2].decode("utf-16-le", "replace").lower(), (start, size))

    def read(self, name: str) -> bytes:
        start, size = self.streams[name]
        if size >= self._cutoff:
            return self._chain(start)[:size]
        sectors, table = self._chain(self._small_sectors), _numbers(self._chain(self._small_table))
        offsets = (place * _SMALL_SECTOR_BYTES for place in _followed(table, start))
        return b"".join(sectors[offset : offset + _SMALL_SECTOR_BYTES] for offset in offsets)[:size]

    def _sector(self, place: int) -> memoryview:
        return self._sectors[place * self._size : (place + 1) * self._size]

    def _chain(self, start: int) -> bytes:
        return b"".join(map(self._sector, _followed(self._table, start)))


def _numbers(data: bytes | memoryview) -> tuple[int, ...]:
    return struct.unpack(f"<{len(data) // 4}I", data)


def _followed(table: Sequence[int], place: int) -> Iterator[int]:
    seen = set()
    while place < _LAST_SECTOR:
        if place in seen:
            raise ValueError("The chain of sectors is a circle.")
        seen.add(place)
        yield place
        place = table[place]
