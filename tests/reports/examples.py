"""Networks whose reports can be worked out by hand."""

from netflow import Arc, Change, Network, Node, Scenario

HOSTILE = '=1+1 <img src="x"> & [a]/*?:\'s'

# North serves both shops: 25 × 1 by rail and 15 × 2 by truck, 40 × 1 onwards, and 10 fixed. South would cost 135.
PRICED = Network.build(
    [
        Arc("Plant", "North", cost=2, labels={"Mode": "Truck"}),
        Arc("Plant", "North", 25, cost=1, labels={"Mode": "Rail"}),
        Arc("Plant", "South", cost="1.125", labels={"Mode": "Truck"}),
        *(Arc(hub, shop, cost=1, labels={"Mode": "Van"}) for hub in ("North", "South") for shop in ("Berlin", "Wien")),
    ],
    [
        Node("Plant", 100, x=4.5, y=51.9),
        Node("North", fixed_cost=10, x=10, y=53.5),
        Node("South", fixed_cost=50, x=11.6, y=48.1),
        Node("Berlin", -30, x=13.4, y=52.5),
        Node("Wien", -10, x=16.4, y=48.2),
    ],
    geographic=True,
    currency="€",
    unit="pallets",
    scenarios=(Scenario("No North", [Change.close_site("North")]),),
)


def with_hostile_text():
    """In every place where a user's text can be. Two labels are alike for as long as a sheet's name may be."""
    arcs = [
        Arc(HOSTILE, end, cost=cost, labels={HOSTILE: value, f"{HOSTILE} 2": value})
        for end, cost, value in (("#N/A", 1, HOSTILE), ("+b", 2, "@c"))
    ]
    return Network.build(
        arcs,
        [Node(HOSTILE, 9), Node("#N/A", -1), Node("+b", -2)],
        scenarios=(Scenario(HOSTILE, [Change.set_cost(HOSTILE, "+b", 5)]),),
        **dict.fromkeys(("title", "description", "currency", "unit", "cost_name", "cost2_name"), HOSTILE),
    )
