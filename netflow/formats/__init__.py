"""Reading and writing networks. pandas, NetworkX, PyArrow and openpyxl are imported only when they are needed."""

from __future__ import annotations

from collections.abc import Mapping
from os import PathLike
from typing import TYPE_CHECKING, Any

from netflow.formats.exporting import Export, export, write
from netflow.formats.file_types import tables_in
from netflow.formats.importing import Importer
from netflow.formats.previewing import Preview, preview
from netflow.formats.report import Choices, ImportReport
from netflow.formats.sources import Source, Upload, load
from netflow.formats.spreadsheets import table_csv, workbook
from netflow.formats.templates import TEMPLATES
from netflow.model.network import Network
from netflow.model.node_keys import keys_to_use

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
    columns: Mapping[str, str] | None = None,
    tables: Mapping[str, str] | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    shares_as_parts: bool = False,
    dates: str | None = None,
) -> Network:
    """Read one network from its files. They may come in any order, and each is recognised by its content.

    Parameters
    ----------
    *sources : str, path or Upload
        CSV or other text tables, XLSX, XLS, XLSB, ODS, Parquet, JSON, GraphML, GML or DIMACS. They may be gzipped, or
        in a ZIP archive.
    columns : mapping of str to str, optional
        ``{FIELD: HEADER}``. ``"TABLE:FIELD"`` is for one table alone, and the header ``""`` means no column.
    tables : mapping of str to str, optional
        The name of a file or a sheet, to "arcs", "nodes", "commodities", "matrix" or "ignore".
    decimal : {"point", "comma"}, optional
        For numbers such as 1,200, where the file doesn't show which mark it uses.
    encoding : str, optional
        Of text that is neither UTF-8 nor marked.
    shares_as_parts : bool, default False
        Scale each node's shares to add up to 1, so that 2, 1, 1 is a half and two quarters.
    dates : {"day-first", "month-first"}, optional
        For periods such as 03/04/2026, where no other date shows the order.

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
    choices = Choices(columns or {}, tables or {}, decimal, encoding, shares_as_parts, dates)
    return Importer(ImportReport(choices)).network(sources)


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
    columns: Mapping[str, str] | None = None,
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
    graph: nx.Graph[Any], *, columns: Mapping[str, str] | None = None, shares_as_parts: bool = False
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
