"""The sweep's CSV. Each row is one line, on disk before the next is written."""

import codecs
import contextlib
import csv
import os
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import BinaryIO

from qstride.analysis.sweeps.grid import COLUMNS, Row
from qstride.errors import InputError
from qstride.output import csv_text, write_atomically
from qstride.text import decode

FORMAT_VERSION = 1

_HEADER = csv_text(COLUMNS, []).encode()


class Journal:
    def __init__(self, path: Path, file: BinaryIO) -> None:
        self._path, self._file = path, file
        self.lines: dict[str, bytes] = {}
        file.seek(0)
        content = file.read()
        if _HEADER.startswith(content):
            file.truncate(0)
            self._write(_HEADER)
            return
        header, *rows = content.removeprefix(codecs.BOM_UTF8).splitlines(keepends=True) or [b""]
        if _fields(header) != list(COLUMNS):
            if "format_version" in (start := decode(content[:4096])) and "point" in start:
                raise InputError(
                    f"the columns, separator or encoding of {path} have changed since a sweep "
                    "wrote it; save it as UTF-8 with commas and its own columns, or choose "
                    "another file"
                )
            raise InputError(f"{path} exists and is not a sweep's CSV; choose another file")
        torn = b""
        if rows and not rows[-1].endswith(b"\n") and not _is_whole(rows[-1]):
            torn = rows.pop()
        for number, line in enumerate(rows, start=2):
            if not line.strip(b", \r\n"):
                continue
            if not _is_whole(line):
                raise InputError(
                    f"line {number} of {path} is damaged, or from a later qstride; remove the "
                    "line or choose another file"
                )
            self.lines[parse(line)["point"]] = line.rstrip() + b"\n"
        file.truncate(len(content) - len(torn))
        if not torn and not content.endswith(b"\n"):
            self._write(b"\n")

    def add(self, row: Row) -> None:
        cells = {k: " ".join(v.splitlines()) if isinstance(v, str) else v for k, v in row.items()}
        text = csv_text(COLUMNS, [cells | {"format_version": FORMAT_VERSION}])
        self.lines[str(row["point"])] = line = text.encode(errors="replace")[len(_HEADER) :]
        self._write(line)

    def put_in_order(self, keys: Sequence[str]) -> None:
        """Rows of earlier grids first, then this grid's in its own order."""
        own = set(keys)
        ordered = [key for key in self.lines if key not in own] + list(keys)
        if ordered != list(self.lines):
            if sys.platform == "win32":
                self._file.close()  # Windows cannot replace an open file.
            write_atomically(self._path, _HEADER + b"".join(self.lines[key] for key in ordered))

    def _write(self, data: bytes) -> None:
        try:
            self._file.write(data)
            self._file.flush()
            os.fsync(self._file.fileno())
        except OSError as error:
            raise InputError(
                f"cannot write {self._path}: {error.strerror}; fix that and run again"
            ) from None


def parse(line: bytes) -> dict[str, str]:
    return dict(zip(COLUMNS, _fields(line), strict=True))


def _fields(line: bytes) -> list[str]:
    with contextlib.suppress(csv.Error):
        return next(csv.reader([line.decode(errors="replace")]))
    return []


def _is_whole(line: bytes) -> bool:
    fields = _fields(line)
    return len(fields) == len(COLUMNS) and fields[-1] == str(FORMAT_VERSION)


@contextlib.contextmanager
def open_journal(path: Path) -> Iterator[Journal]:
    if path.exists() and not path.is_file():
        raise InputError(f"a sweep resumes from its output, so {path} must be a plain file")
    with path.open("a+b") as file:
        if sys.platform != "win32":
            import fcntl

            try:
                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise InputError(
                    f"another sweep is writing {path}; wait, or choose another file"
                ) from None
        yield Journal(path, file)
