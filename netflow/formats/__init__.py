"""Reading and writing networks. pandas, NetworkX, PyArrow and openpyxl are imported only when they are needed."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from netflow.formats import reading_file, saving
from netflow.formats.exporting import Export, export, write
from netflow.formats.file_types import tables_in
from netflow.formats.importing import Importer
from netflow.formats.previewing import Preview, preview, read_with
from netflow.formats.report import Choices, ImportReport
from netflow.formats.sources import Source, Upload, load
from netflow.formats.spreadsheets import table_csv, workbook
from netflow.formats.templates import TEMPLATES
from netflow.model.network import Network
from netflow.model.node_keys import keys_to_use
from netflow.model.reading import Reading

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd

    from netflow.formats.frames import Frames
    from netflow.formats.tables.cost_matrix import CostMatrix

__all__ = [
    "TEMPLATES",
    "Choices",
    "Export",
    "Preview",
    "Upload",
    "export",
    "from_networkx",
    "from_pandas",
    "preview",
    "read",
    "read_matrix",
    "table_csv",
    "to_networkx",
    "to_pandas",
    "workbook",
    "write",
]


def read(
    *sources: Source,
    columns: Mapping[str, str | Sequence[str]] | None = None,
    tables: Mapping[str, str] | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    shares_as_parts: bool = False,
    dates: str | None = None,
    connect: Sequence[tuple[str, str]] = (),
    within: float | None = None,
    nearest: int | None = None,
    reading: Reading | Source | None = None,
    save_reading: str | PathLike[str] | None = None,
    replacing: Network | None = None,
) -> Network:
    """Read one network from its files. They may come in any order, and each is recognised by its content.

    Parameters
    ----------
    *sources : str, path or Upload
        CSV or other text tables, XLSX, XLS, XLSB, ODS, Parquet, JSON, GraphML, GML or DIMACS. They may be gzipped, or
        in a ZIP archive.
    columns : mapping of str to str, optional
        ``{FIELD: HEADER}``, or ``{FIELD: FORMULA}`` such as ``"miles * 0.02 + [Toll fee]"``. ``"TABLE:FIELD"`` is for
        one table alone, and the header ``""`` means no column. Of a list of headers, each table takes the one that it
        has. The field ``"label"`` keeps columns from being read as any field.
    tables : mapping of str to str, optional
        The name of a file or a sheet, to "arcs", "nodes", "commodities", "matrix" or "ignore"; or to "by-period" or
        "by-commodity" for amounts with those across the columns.
    decimal : {"point", "comma"}, optional
        For numbers such as 1,200, where the file doesn't show which mark it uses.
    encoding : str, optional
        Of text that is neither UTF-8 nor marked.
    shares_as_parts : bool, default False
        Scale each node's shares to add up to 1, so that 2, 1, 1 is a half and two quarters.
    dates : {"day-first", "month-first"}, optional
        For periods such as 03/04/2026, where no other date shows the order.
    connect : sequence of pairs of str, optional
        For each pair of tables of nodes with positions, make a lane from each row of the first to each of the second.
    within : float, optional
        Make only the lanes that are at most this long: in km for latitudes and longitudes.
    nearest : int, optional
        Make only the lanes to each node from this many nearest nodes.
    reading : optional
        Read the files as others were read: a network's ``reading``, a file that ``save_reading`` wrote, or a network
        that was saved as JSON. The other options overrule it.
    save_reading : str or path, optional
        Write the reading to this file.
    replacing : Network, optional
        The files are new data for this network, which lends them its reading and its scenarios. If they are only some
        of its tables, the rest of its data is kept.

    Returns
    -------
    Network
        Its ``notices`` list the guesses and the ignored columns.

    Raises
    ------
    InputError
        If a file is missing, ambiguous or wrong. It lists every fault, with its file, row and column.

    Examples
    --------
    >>> read(Upload("lanes.csv", b"Origin;Destination;Unit cost\\nplant;shop;0,5")).arcs[0].cost
    Fraction(1, 2)
    """
    saved = reading if isinstance(reading, Reading | None) else reading_file.read(reading)
    options = (decimal, encoding, shares_as_parts, dates, connect or (), within, nearest, saved)
    network = read_with(Importer(ImportReport(Choices(columns or {}, tables or {}, *options))), sources, replacing)
    if save_reading is not None:
        with saving.protecting(Path(source) for source in sources if not isinstance(source, Upload)):
            reading_file.write(network.reading, Path(save_reading))
    return network


def read_matrix(source: Source | pd.DataFrame, *, decimal: str | None = None) -> CostMatrix:
    """A cost matrix from a DataFrame, a file or pasted text. Empty cells are forbidden pairs.

    A row or a column called supply or demand is a margin. A DataFrame's names are in its index or its first column.

    >>> read_matrix(Upload("pasted", b",x,y\\na,1,\\nb,3,4")).costs
    ((1, None), (3, 4))
    """
    from netflow.formats.tables import cost_matrix

    report = ImportReport(Choices(decimal=decimal))
    if isinstance(source, str | PathLike | Upload):
        return cost_matrix.read(tables_in(load(source), report)[0], report)
    from netflow.formats import frames

    return cost_matrix.read(frames.as_matrix(source), report)


def from_pandas(
    arcs: pd.DataFrame,
    nodes: pd.DataFrame | None = None,
    commodities: pd.DataFrame | None = None,
    amounts: pd.DataFrame | None = None,
    *,
    columns: Mapping[str, str | Sequence[str]] | None = None,
    shares_as_parts: bool = False,
    dates: str | None = None,
) -> Network:
    """Make a network from DataFrames with the columns that ``read`` knows. The float 0.1 is read as one tenth.

    Parameters
    ----------
    arcs : DataFrame
        A row for each arc, or a cost matrix with supplies and demands in its margins.
    nodes, commodities : DataFrame, optional
        Names may be in the index.
    amounts : DataFrame, optional
        Supplies and demands, with the columns node, commodity, period, supply, demand and penalty, or some of them.
    columns, shares_as_parts, dates
        As for ``read``.

    Returns
    -------
    Network

    Raises
    ------
    InputError
        If a table is ambiguous or wrong. Its rows are counted from 0.

    Examples
    --------
    >>> import pandas as pd
    >>> from_pandas(pd.DataFrame({"from": ["plant"], "to": ["shop"], "cost": [0.1]})).arcs[0].cost
    Fraction(1, 10)
    """
    from netflow.formats import frames

    choices = Choices(columns or {}, shares_as_parts=shares_as_parts, dates=dates)
    return frames.read(arcs, nodes, commodities, amounts, ImportReport(choices))


def to_pandas(network: Network, *, labels: str = "text") -> Frames:
    """Turn a network into DataFrames, which ``from_pandas`` reads back.

    Parameters
    ----------
    network : Network
    labels : {"text", "original"}, default "text"
        With "original", nodes have the labels that they came with, such as integers.

    Returns
    -------
    Frames
        A named tuple of ``arcs``, ``nodes`` and ``commodities``. The last also has a row for each of the network's
        amounts, and is None if there are neither. Numbers are floats where those read back exactly, and Fractions
        elsewhere.

    Raises
    ------
    InputError
        If ``labels`` is neither of its two choices.

    Examples
    --------
    >>> from netflow import Arc
    >>> to_pandas(Network.build([Arc("plant", "shop", capacity=5)])).arcs
        from    to  capacity
    0  plant  shop         5
    """
    from netflow.formats import frames

    return frames.frames(network, keys_to_use(labels, network.node_keys))


def from_networkx(
    graph: nx.Graph[Any], *, columns: Mapping[str, str | Sequence[str]] | None = None, shares_as_parts: bool = False
) -> Network:
    """Make a network from any NetworkX graph. An undirected graph gives undirected arcs.

    Parameters
    ----------
    graph : networkx.Graph
        Attributes are read as headers are: ``weight`` is the cost, ``demand`` the demand, and ``pos`` the position.
    columns, shares_as_parts
        As for ``read``.

    Returns
    -------
    Network

    Raises
    ------
    InputError
        If an attribute is ambiguous or wrong, or two nodes have the same name as text.

    Examples
    --------
    >>> import networkx as nx
    >>> from_networkx(nx.DiGraph([("plant", "shop", {"capacity": 5, "weight": 2})])).arcs[0].cost
    2
    """
    from netflow.formats import graphs

    return graphs.read(graph, Choices(columns or {}, shares_as_parts=shares_as_parts))


def to_networkx(network: Network) -> nx.MultiDiGraph[str]:
    """The network as it is: what ``netflow.to_networkx`` gives when no problem is named."""
    from netflow.formats import graphs

    return graphs.graph(network)
