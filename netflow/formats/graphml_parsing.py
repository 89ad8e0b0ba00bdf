"""The nodes and edges of a GraphML file. They are counted as they come, and no tree of elements is built."""

from dataclasses import dataclass, field
from xml.sax import ContentHandler, SAXParseException
from xml.sax.xmlreader import AttributesImpl

from defusedxml.expatreader import create_parser

from netflow.formats.sources import Upload, not_readable, refusal, too_many
from netflow.formats.tables import cells
from netflow.model import limits
from netflow.model.errors import InputError

Data = dict[str, str]

_CHUNK = 2**18
_DEEPEST = 200
_MOST_NAMES = 10_000
_NOT_PLAIN = "The XML declares entities or an unusual encoding. Save it as plain UTF-8."


@dataclass
class Graph:
    """Nested graphs are merged into the outer one."""

    nodes: dict[str, Data] = field(default_factory=dict)
    edges: list[tuple[str, str, Data]] = field(default_factory=list)
    about: Data = field(default_factory=dict)
    defaults: dict[str, Data] = field(default_factory=lambda: {"node": {}, "edge": {}, "graph": {}})
    groups: set[str] = field(default_factory=set)
    """The nodes that hold a nested graph."""


@dataclass(slots=True)
class _Open:
    """An element whose end has not come yet."""

    tag: str
    attributes: AttributesImpl
    data: Data | None = None
    """Of a graph, a node or an edge."""
    text: list[str] | None = None
    """The text before the first child, of an element whose text is needed."""
    children: int = 0


class _Handler(ContentHandler):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.name, self.graph = name, Graph()
        self.keys: dict[str, str] = {}
        self.open: list[_Open] = []
        self.directed: list[bool] = []
        """For each open graph, whether its edges are."""
        self.graphs = 0
        self.value: _Open | None = None
        """The open ``data`` element. What it holds is a drawing, not GraphML."""
        self.owner: Data = {}
        """Where ``value`` goes."""
        self.names: set[str] = set()
        """Of elements and their attributes. The XML parser keeps each one."""
        self.advanced = False

    def startElement(self, name: str, attrs: AttributesImpl) -> None:
        self.advanced = True
        self.names.add(name)
        self.names.update(attrs.keys())
        element = _Open(tag := name.rpartition(":")[2], attrs)
        if not self.open:
            if tag != "graphml":
                raise not_readable(self.name, "XML or HTML other than GraphML")
            self.open.append(element)
            return
        if len(self.open) > _DEEPEST:
            raise too_many(self.name, "levels of nested elements", _DEEPEST)
        parent = self.open[-1]
        parent.children += 1
        self.open.append(element)
        if self.value is not None:
            element.text = [] if tag.endswith("Label") and self._is_shown() else None
        elif tag == "data":
            element.text, self.value, self.owner = [], element, {} if parent.data is None else parent.data
        elif tag == "default":
            element.text = []
        elif tag == "edge":
            element.data = {}
        elif tag == "node":
            if (node := attrs.get("id", "")) in self.graph.nodes:
                raise refusal(self.name, f'The node "{node[:80]}" is declared twice. Keep one.')
            element.data = self.graph.nodes[node] = {}
        elif tag == "key":
            if key := attrs.get("attr.name", "" if attrs.get("yfiles.type") else attrs.get("id", "")):
                self.keys[attrs.get("id", "")] = key
        elif tag == "graph":
            self._start_graph(element, parent)
        elif tag == "hyperedge":
            raise refusal(self.name, "It has hyperedges. Save a graph whose edges each join two nodes.")

    def _start_graph(self, element: _Open, parent: _Open) -> None:
        if parent.tag == "node":
            self.graph.groups.add(parent.attributes.get("id", ""))
        elif not self.directed:
            self.graphs, element.data = self.graphs + 1, self.graph.about
        if self.graphs > 1:
            raise refusal(self.name, "It has more than one graph. Save each in a file of its own.")
        default = element.attributes.get("edgedefault")
        self.directed.append(default != "undirected" if default else all(self.directed[-1:]))

    def _is_shown(self) -> bool:
        """yEd keeps two drawings of a group, open and closed, and says which is active."""
        drawings = (element for element in self.open if element.tag == "Realizers")
        return all(each.attributes.get("active", "0") == str(each.children - 1) for each in drawings)

    def characters(self, content: str) -> None:
        self.advanced = True
        if (element := self.open[-1]).text is not None and not element.children:
            element.text.append(content)

    def endElement(self, name: str) -> None:
        element = self.open.pop()
        attributes = element.attributes
        if element is self.value:
            self.value = None
            if (key := attributes.get("key", "")) in self.keys or not element.children:
                self.owner[self.keys.get(key, key)] = "".join(element.text or ())
        elif self.value is not None:
            # yEd keeps a node's label in its drawing.
            if (label := "".join(element.text or ())).strip() and self.value.attributes.get("key", "") not in self.keys:
                self.owner["label"] = label
        elif element.tag == "edge" and element.data is not None:
            if attributes.get("directed", str(all(self.directed[-1:]))).lower() in ("false", "0"):
                element.data["undirected"] = "yes"
            self.graph.edges.append((attributes.get("source", ""), attributes.get("target", ""), element.data))
        elif element.tag == "graph":
            self.directed.pop()
        elif element.tag == "default" and self.open[-1].tag == "key":
            declared = self.open[-1].attributes
            for kind, defaults in self.graph.defaults.items():
                if declared.get("for", "all") in (kind, "all") and declared.get("id", "") in self.keys:
                    defaults[self.keys[declared.get("id", "")]] = "".join(element.text or ())

    def check_counts(self) -> None:
        pending = sum(len(element.text or ()) for element in self.open)
        for count, what, limit in (
            (len(self.graph.edges), "arcs", limits.ARCS),
            (len(self.graph.nodes), "nodes in GraphML", limits.ARCS),
            (max(len(self.keys), len(self.owner)), "keys", cells.MOST_COLUMNS),
            (len(self.names), "names of elements and attributes", _MOST_NAMES),
            (pending, "lines in one value", limits.TEXT),
        ):
            if count > limit:
                raise too_many(self.name, what, limit)


def parse(upload: Upload) -> Graph:
    """The defaults are not applied yet."""
    name, data = upload.name, upload.data.lstrip(b" \t\r\n")
    for count, what, limit in (
        (data.count(b"<edge"), "arcs", limits.ARCS),
        (data.count(b"<node"), "nodes in GraphML", limits.ARCS),
        (data.count(b"<") - data.count(b"</"), "elements", limits.ELEMENTS),
    ):
        if count > limit:
            raise too_many(name, what, limit)
    if b"<!ATTLIST" in data:
        raise refusal(name, _NOT_PLAIN)
    # The parser ignores a DOCTYPE's outside file; forbidding it would refuse the files that name one.
    parser = create_parser(forbid_external=False)
    parser.setContentHandler(handler := _Handler(name))
    stalled = 0
    try:
        for start in range(0, len(data), _CHUNK):
            handler.advanced = False
            parser.feed(data[start : start + _CHUNK])
            handler.check_counts()
            if (stalled := 0 if handler.advanced else stalled + _CHUNK) > limits.TEXT:
                raise too_many(name, "characters in one tag or comment", limits.TEXT)
        parser.close()
    except SAXParseException as error:
        trouble = f"This is not valid XML: {error.getMessage()}. Correct it, or save it again."
        raise refusal(name, trouble, error.getLineNumber()) from None
    except InputError:
        raise
    except (ValueError, LookupError):
        raise refusal(name, _NOT_PLAIN) from None
    return handler.graph
