def lane_of(network, arc):
    """The lane's tail, its head and, if it has parallels, which of them it is, counted from 1."""
    lanes = list(network.arcs)
    ends = lanes[arc].tail, lanes[arc].head
    parallels = [i for i, a in enumerate(lanes) if ends in [(a.tail, a.head), (a.head, a.tail)][: 1 + a.undirected]]
    return *ends, parallels.index(arc) + 1 if len(parallels) > 1 else None
