"""The pages, grouped by task. A page's name is its file in pages/, its URL path and its folder of samples."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Route:
    name: str
    title: str
    icon: str
    group: str
    has_lesson: bool = False
    """A run that is played here is a lesson: its answer comes last."""
    method: str = ""
    """The short name of its method, if the title names only the problem."""

    @property
    def label(self) -> str:
        return f"{self.title} ({self.method})" if self.method else self.title

    @property
    def file(self) -> str:
        return f"pages/{self.name}.py"


HOME = Route("home", "Home", ":material/home:", "")
TEACH, PRACTISE, ANALYSE = "Teach", "Practise", "Analyse my data"
"""The three doors of Home, which also group the sidebar. The lessons stand in the order that Home suggests."""

ROUTES = {
    route.name: route
    for route in (
        HOME,
        Route("maximum_flow", "Maximum flow", ":material/water_drop:", TEACH, has_lesson=True),
        Route("compaction", "Compaction", ":material/compress:", TEACH, has_lesson=True),
        Route("network_simplex", "Minimum cost", ":material/account_tree:", TEACH, has_lesson=True),
        Route("transportation", "Transportation", ":material/grid_on:", TEACH, has_lesson=True),
        Route("bit_scaling", "Bit scaling", ":material/123:", TEACH, has_lesson=True),
        Route("flow_over_time", "Flow over time", ":material/schedule:", TEACH, has_lesson=True),
        Route("efficient_boundary", "Efficient boundary", ":material/show_chart:", TEACH, True, method="BiNS"),
        Route("multicommodity", "Multicommodity", ":material/stacks:", TEACH, has_lesson=True, method="GUB"),
        Route("exercises", "Exercises", ":material/school:", PRACTISE),
        Route("import_files", "Import", ":material/upload_file:", ANALYSE),
        Route("draw", "Draw and edit", ":material/draw:", ANALYSE),
        Route("plan", "Plan", ":material/local_shipping:", ANALYSE),
        Route("scenarios", "Scenarios", ":material/alt_route:", ANALYSE),
    )
}
