"""A network as files, with a notice of whatever the format can't hold."""

import gzip
import os
import unicodedata
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path, PurePath

import numpy as np

from netflow.formats import amount_tables, archives, dimacs, document, label_columns, saving, spreadsheets
from netflow.formats.importing import Importer
from netflow.formats.report import Choices, ImportReport
from netflow.formats.sources import BLANKS, Upload, refusal
from netflow.formats.tabulation import Tables
from netflow.model.amounts import Amount
from netflow.model.errors import InputError
from netflow.model.fields import ARC_FIELDS, NODE_FIELDS
from netflow.model.network import Network
from netflow.model.numbers import UNLIMITED, Number
from netflow.model.validation import flaws
from netflow.model.wording import listed

_FORMATS = {
    "json": "JSON",
    "csv": "CSV",
    "xlsx": "XLSX",
    "graphml": "GraphML",
    **dict.fromkeys(("min", "max", "dimacs", "dmx"), "DIMACS"),
}


@dataclass(frozen=True)
class Export:
    files: tuple[Upload, ...]
    """One, except that CSV needs a file for each table."""
    notices: tuple[str, ...]

    def single(self) -> Upload:
        """For one download: the file, or a ZIP archive of the files, which ``read`` opens as it is."""
        if len(self.files) == 1:
            return self.files[0]
        return archives.packed(f"{PurePath(self.files[0].name).stem}.zip", self.files)


def export(network: Network, name: str) -> Export:
    """The files that ``write`` would write under that file name, in memory."""
    if name.lower().endswith(".gz"):
        inner = export(network, name[:-3])
        files = (Upload(file.name + name[-3:], gzip.compress(file.data, 6, mtime=0)) for file in inner.files)
        return Export(tuple(files), inner.notices)
    suffix = PurePath(name).suffix.lower().lstrip(".")
    if not (kind := _FORMATS.get(suffix)):
        raise refusal(
            name, "The name doesn't say which format to write. End it in .json, .csv, .xlsx, .min, .max or .graphml."
        )
    if kind == "JSON":
        return Export((Upload(name, document.dumps(network)),), ())
    problem = dimacs.kind_for(network, suffix)
    lost = _lost(network, kind, problem)
    if kind in ("CSV", "XLSX"):
        tables, has_period_names = amount_tables.for_files(network)
        tables = label_columns.added(network, tables)
        if kind == "CSV":
            written = _csv_files(network, tables, name)
        else:
            written = [Upload(name, spreadsheets.workbook(tables, exactly=True))]
        if network.period_names and not has_period_names:
            lost.append("the names of these periods (they are numbered from 0)")
        if network.amounts and not flaws(network) and not _amounts_read_back(network, tables):
            lost.append("these supplies and demands as separate rows")
    elif kind == "DIMACS":
        written = [Upload(name, dimacs.dumps(network, problem))]
    else:
        from netflow.formats import graphml

        written = [Upload(name, graphml.dumps(network))]
    notices = _dimacs_notices(network, problem) if kind == "DIMACS" else []
    if lost:
        notices.insert(0, f"{kind} can't hold {listed(lost, 20)}. Save as JSON to keep everything.")
    if flaws(network):
        notices.append(
            f"The network is unfinished, so the {kind} may not read back. Save as JSON to go on with it later."
        )
    return Export(tuple(written), tuple(notices))


def _amounts_read_back(network: Network, tables: Tables) -> bool:
    """Reading makes a plain row its node's or its commodity's own amount, which can change what it means."""
    try:
        back = Importer(ImportReport(Choices(decimal="point"))).network(_csv_files(network, tables, "network.csv"))
    except InputError:
        return False
    return _totals(back) == _totals(network)


def _totals(network: Network) -> dict[tuple[object, ...], Number]:
    """The supplies and demands, wherever they are stated, by node, commodity, period, side and penalty."""
    nodes = network.nodes
    stated = [Amount(name, supply) for name, supply in zip(nodes.names, nodes.supply, strict=True) if supply]
    for item in network.commodities:
        stated += [Amount(name, most, item.name) for name, most in item.sources.items()]
        stated += [Amount(name, -most, item.name) for name, most in item.sinks.items()]
    usual = dict(zip(nodes.names, nodes.penalty, strict=True))
    totals: dict[tuple[object, ...], Number] = defaultdict(int)
    for row in (row for row in (*stated, *network.amounts) if row.supply):
        penalty = UNLIMITED if row.supply > 0 else usual[row.node] if row.penalty is None else row.penalty
        totals[row.node, row.commodity, row.period, row.supply > 0, penalty] += row.supply
    return totals


def _csv_files(network: Network, tables: Tables, name: str) -> list[Upload]:
    tables, path = dict(tables), PurePath(name)
    ends = dict.fromkeys(np.column_stack([network.arcs.tail, network.arcs.head]).ravel().tolist())
    if len(tables["nodes"]) == 2 and not network.nodes.supply.any() and list(ends) == list(range(len(network.nodes))):
        del tables["nodes"]
    stem = path.stem.removesuffix("_arcs")
    return [
        Upload(name if kind == "arcs" else f"{stem}_{kind}{path.suffix}", spreadsheets.table_csv(table))
        for kind, table in tables.items()
    ]


def _lost(network: Network, kind: str, problem: str) -> list[str]:
    names = [*network.nodes.names, *(commodity.name for commodity in network.commodities)]
    labels = (*network.arcs.labels.items(), *network.nodes.labels.items())
    texts = [text for header, column in labels for text in {header, *column}]
    features: dict[str, object] = {"scenarios": network.scenarios}
    if kind != "GraphML":
        features |= {"the title": network.title, "the description": network.description}
    if kind in ("CSV", "XLSX"):
        features["blanks and marks in names that can't be seen"] = any(map(_has_unseen_marks, names))
    if kind != "DIMACS":
        features["blanks and marks in labels that can't be seen"] = any(map(_has_unseen_marks, texts))
    if kind in ("XLSX", "GraphML"):
        features["control characters in names"] = any(spreadsheets.printable(name) != name for name in names)
        features["control characters in labels"] = any(spreadsheets.printable(text) != text for text in texts)
    if kind == "DIMACS" or (kind == "GraphML" and not network.amounts):
        features["commodities"] = network.commodities
    if kind == "DIMACS":
        features["the labels"] = texts
        features["the table of amounts"] = network.amounts
        features["the periods' names"] = network.period_names
        features["selling prices"] = network.sells
        features["the cost's name"] = network.cost_name != "cost"
        features["the second cost's name"] = network.cost2_name not in (None, "cost2")
        for field in (field for field in (*ARC_FIELDS, *NODE_FIELDS) if field.feature not in dimacs.FIELDS[problem]):
            features[f"the {field.table}' {field.name}"] = getattr(network, field.table).given(field).any()
    return [feature for feature, present in features.items() if present]


def _has_unseen_marks(text: str) -> bool:
    """Whether reading a table would change the text."""
    return unicodedata.normalize("NFC", text).strip(BLANKS).replace("\xa0", " ") != text


def _dimacs_notices(network: Network, kind: str) -> list[str]:
    arcs = network.arcs
    columns = (arcs.capacity, arcs.lower, arcs.cost, network.nodes.supply)
    notices = {
        "Each undirected arc is written as two opposite arcs.": arcs.undirected.any(),
        "No bound is written as a capacity of -1, which not every program understands.": not arcs.capacity.bounded,
        "A max file has one source and one sink with no amounts, so nodes are added before and after the network's.": (
            kind == "max" and (network.nodes.supply.any() or any(ends.sum() > 1 for ends in network.own_ends))
        ),
        "It has no supplies, so other programs will read a min file as a circulation.": (
            kind == "min" and not network.nodes.supply.any() and all(ends.any() for ends in network.open_ends)
        ),
        "Some numbers are not whole, which not every program that reads DIMACS accepts.": any(
            column.fractional().any() for column in columns
        ),
    }
    return [notice for notice, applies in notices.items() if applies]


def write(network: Network, path: str | os.PathLike[str]) -> tuple[str, ...]:
    """Write a network to a file, in the format that the extension names.

    Parameters
    ----------
    network : Network
    path : str or path
        Ends in .json, .csv, .xlsx, .min, .max or .graphml, with .gz after it if wanted. Only JSON holds everything.
        CSV puts nodes, commodities and amounts in further files beside the arcs.

    Returns
    -------
    tuple of str
        Notices of any further files, and of what the format can't hold.

    Raises
    ------
    InputError
        If the extension names no format, or the file can't be written.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> from netflow import Arc
    >>> with TemporaryDirectory() as folder:
    ...     write(Network.build([Arc("plant", "shop", 5)], title="Spring"), f"{folder}/lanes.csv")
    ("CSV can't hold the title. Save as JSON to keep everything.",)
    """
    path = Path(path).expanduser()
    made = export(network, path.name)
    others = [path.with_name(file.name) for file in made.files[1:]]
    for other in others:
        saving.check_not_an_input(other)
        if other.exists() and not path.exists():
            raise refusal(str(other), f"Writing {path.name} would replace this file. Choose another name, or move it.")
    saving.save((path.with_name(file.name), file.data) for file in made.files)
    return (
        *([f"Also wrote {listed(list(map(str, others)))}. Read the files together."] if others else []),
        *made.notices,
    )
