"""Writes the site into its folder. A list of the files that were written tells them from anyone else's."""

import hashlib
import json
import re
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from netflow.formats.saving import save
from netflow.model.errors import InputError

MANIFEST = ".netflow-site.json"
_OWN_NAME = re.compile(r"[a-z0-9-]+\.(html|js|css)")


def written_before(folder: Path) -> dict[str, str]:
    """The digest of each file of the last run, by name. Refuses a folder that has other contents and no such list."""
    try:
        if not folder.exists() or not any(folder.iterdir()):
            return {}
        listed = json.loads((folder / MANIFEST).read_bytes())["files"]
        return {name: digest for name, digest in listed.items() if _OWN_NAME.fullmatch(name)}
    except (FileNotFoundError, ValueError, LookupError, TypeError, AttributeError):
        raise InputError(
            f"{folder} is not empty, and netflow site did not make it. Choose a new or an empty folder."
        ) from None
    except OSError as error:
        raise InputError(f"The folder {folder} can't be read: {error.strerror}. Choose another.") from None


def write(folder: Path, files: Mapping[str, bytes]) -> list[str]:
    """Replaces the last run's files with these, all or none. Returns notices."""
    old = written_before(folder)
    for name in (*files, MANIFEST):
        path = folder / name
        if path.is_symlink() or (path.exists() and not (path.is_file() and name in (*old, MANIFEST))):
            raise InputError(f"{path} is in the way, and netflow site did not write it. Move it, and run this again.")
    new = {name: _digest(contents) for name, contents in files.items()}
    is_new = not folder.exists()
    try:
        folder.mkdir(parents=True, exist_ok=True)
        # The list goes first and keeps the old names, so that even a run that is killed leaves no file unlisted.
        save([_manifest(folder, old | new), *((folder / name, contents) for name, contents in files.items())])
    except OSError as error:
        raise InputError(f"The folder {folder} can't be made: {error.strerror}. Choose another.") from None
    finally:
        with suppress(OSError):
            if is_new:
                folder.rmdir()  # This removes only an empty folder.
    notices = [notice for name in old if name not in new and (notice := _remove(folder / name, old[name]))]
    save([_manifest(folder, new)])
    return notices


def _remove(path: Path, digest: str) -> str:
    """Deletes a file that is still as it was written. Otherwise returns a notice."""
    try:
        if path.is_symlink() or not path.is_file() or _digest(path.read_bytes()) != digest:
            return f"{path} is no longer part of the site. It was kept, as it has been changed." * path.exists()
        path.unlink()
    except OSError as error:
        return f"{path} is no longer part of the site, but can't be deleted: {error.strerror}."
    return ""


def _manifest(folder: Path, digests: Mapping[str, str]) -> tuple[Path, bytes]:
    return folder / MANIFEST, json.dumps({"written by": "netflow site", "files": digests}, indent=1).encode()


def _digest(contents: bytes) -> str:
    return hashlib.sha256(contents).hexdigest()
