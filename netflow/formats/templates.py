"""Small made-up files that show each way to lay out a network, for the user to fill in."""

from collections.abc import Callable
from dataclasses import dataclass

from netflow.formats import archives, template_workbook
from netflow.formats.sources import Upload
from netflow.formats.spreadsheets import table_csv, workbook
from netflow.formats.tabulation import Cell, Columns, of_rows


@dataclass(frozen=True)
class Template:
    name: str
    title: str
    description: str
    tables: dict[str, Columns]
    with_help: Callable[[], bytes] | None = None
    """Makes its workbook, if that holds more than the tables."""

    def xlsx(self) -> Upload:
        return Upload(f"{self.name}.xlsx", self.with_help() if self.with_help else workbook(self.tables))

    def csv(self) -> Upload:
        """One CSV file, or a ZIP archive of one for each table."""
        files = tuple(
            Upload(f"{self.name}_{kind.lower()}.csv", table_csv(table)) for kind, table in self.tables.items()
        )
        return files[0] if len(files) == 1 else archives.packed(f"{self.name}.zip", files)


def _table(headers: str, *rows: tuple[Cell, ...]) -> Columns:
    return of_rows(tuple(headers.split(",")), list(rows))


_LANES = _table(
    "from,to,capacity,cost",
    ("North plant", "Depot", 80, 2),
    ("South plant", "Depot", 60, 3),
    ("North plant", "City", 20, 7),
    ("Depot", "City", 70, 1),
    ("Depot", "Town", None, 4),
)

SUPPLY_CHAIN = Template(
    "supply_chain",
    "Sites, lanes and demand",
    "A small supply chain to fill in with your own. The workbook has a line of help on each column.",
    template_workbook.TABLES,
    template_workbook.workbook,
)

TEMPLATES = (
    SUPPLY_CHAIN,
    Template(
        "cost_matrix",
        "Cost matrix",
        "Costs from each row to each column, with supplies and demands in the margins. An empty cell is forbidden.",
        {
            "matrix": _table(
                "from/to,City,Town,Port,supply",
                ("North plant", 4, 6, 9, 70),
                ("South plant", 5, None, 3, 50),
                ("demand", 50, 30, 40, None),
            )
        },
    ),
    Template(
        "shares",
        "Split and assembly nodes",
        "A ratio is an arc's share of all that leaves a node, and a mix its share of all that enters one.",
        {
            "arcs": _table(
                "from,to,capacity,ratio,mix",
                ("Farm", "Mill", 100, None, None),
                ("Mill", "Bakery", 90, 0.8, 0.75),
                ("Mill", "Feed store", 30, 0.2, None),
                ("Dairy", "Bakery", 20, None, 0.25),
                ("Bakery", "Shop", None, None, None),
            )
        },
    ),
    Template(
        "commodities",
        "Several commodities",
        "Products that share the lanes, each with its own source, sink and demand.",
        {
            "arcs": _LANES,
            "commodities": _table(
                "commodity,source,sink,demand",
                ("Bricks", "North plant", "City", 60),
                ("Tiles", "South plant", "Town", 40),
            ),
        },
    ),
    Template(
        "sites_and_periods",
        "Sites and demand by month",
        "A site has a capacity, a cost per unit and storage. A demand with a penalty may go unmet at that cost.",
        {
            "arcs": _LANES,
            "nodes": _table(
                "node,capacity,cost,storage,holding_cost",
                ("North plant", None, 5, None, None),
                ("South plant", None, 6, None, None),
                ("Depot", 110, 1, 40, 0.5),
            ),
            "amounts": _table(
                "node,period,supply,demand,penalty",
                ("North plant", "March", 70, None, None),
                ("South plant", "March", 50, None, None),
                ("City", "March", None, 50, None),
                ("Town", "March", None, 20, 15),
                ("North plant", "April", 70, None, None),
                ("City", "April", None, 85, None),
                ("Town", "April", None, 60, 15),
            ),
        },
    ),
)
