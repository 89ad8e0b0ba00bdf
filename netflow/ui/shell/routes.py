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

    @property
    def file(self) -> str:
        return f"pages/{self.name}.py"


HOME = Route("home", "Home", ":material/home:", "")
_BRING, _ANSWER, _WATCH = "Your network", "Get an answer", "Watch an algorithm"

ROUTES = {
    route.name: route
    for route in (
        HOME,
        Route("draw", "Draw and edit", ":material/draw:", _BRING),
        Route("import_files", "Import", ":material/upload_file:", _BRING),
        Route("plan", "Plan", ":material/local_shipping:", _ANSWER),
        Route("scenarios", "Scenarios", ":material/alt_route:", _ANSWER),
        Route("transportation", "Transportation", ":material/grid_on:", _ANSWER, has_lesson=True),
        Route("flow_over_time", "Flow over time", ":material/schedule:", _ANSWER, has_lesson=True),
        Route("efficient_boundary", "Efficient boundary", ":material/show_chart:", _ANSWER, has_lesson=True),
        Route("multicommodity", "Multicommodity", ":material/stacks:", _ANSWER, has_lesson=True),
        Route("compaction", "Compaction", ":material/compress:", _WATCH, has_lesson=True),
        Route("maximum_flow", "Maximum flow", ":material/water_drop:", _WATCH, has_lesson=True),
        Route("network_simplex", "Network simplex", ":material/account_tree:", _WATCH, has_lesson=True),
        Route("bit_scaling", "Bit scaling", ":material/123:", _WATCH, has_lesson=True),
        Route("exercises", "Exercises", ":material/school:", _WATCH),
    )
}
