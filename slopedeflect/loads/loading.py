"""One set of loads on a structure. The same structure can take any number of them."""

from collections import defaultdict
from collections.abc import Iterable

from ..algebra.field import Field
from ..bars.functions import NotFiniteError
from ..bars.member import Member
from ..calculation.terms import Term, added
from ..errors import ModelError
from ..model.places import Freedom
from ..virtual_work.structure import Structure
from .kinds import BarLoad, Load, NodeLoad
from .loaded_bar import LoadedBar


def sorted_out(
    field: Field, loads: Iterable[Load]
) -> tuple[dict[Freedom, Term], dict[Freedom, Term], dict[str, list[BarLoad]]]:
    """The forces on the nodes, the settlements, and the loads of each bar."""
    on_nodes: list[dict[Freedom, list[Term]]] = [defaultdict(list), defaultdict(list)]
    on_bars: dict[str, list[BarLoad]] = defaultdict(list)
    for load in loads:
        if isinstance(load, BarLoad):
            on_bars[load.bar].append(load)
        elif isinstance(load, NodeLoad):
            for component, line in zip(load.components, load.lines(field).values()):
                on_nodes[not load.is_force][Freedom(load.node, component)].append(line)
    forces, settlements = ({key: added(field, terms) for key, terms in each.items()} for each in on_nodes)
    return forces, settlements, on_bars


def _loaded(member: Member, loads: list[BarLoad]) -> LoadedBar:
    try:
        if member.bar.varying:
            member.stations.segments()
        return LoadedBar(member, loads)
    except NotFiniteError as error:
        raise ModelError(f"Bar {member.name}: {error}") from None


class Loading:
    """The loads `on_nodes` and the `settlements` follow the global axes and the right-hand rule."""

    def __init__(self, structure: Structure, loads: Iterable[Load]) -> None:
        self.structure, self.field, self.loads = structure, structure.field, tuple(loads)
        self.on_nodes, self.settlements, on_bars = sorted_out(self.field, self.loads)
        self.bars = {name: _loaded(member, on_bars[name]) for name, member in structure.members.items()}

    @property
    def is_truss(self) -> bool:
        """Whether each bar is a truss bar that carries nothing but one axial force."""
        return all(
            bar.member.bar.truss and not (bar.parts or bar.is_curved or bar.member.slips) for bar in self.bars.values()
        )

    def applied(self, freedom: Freedom) -> list[Term]:
        """The load on a node, if there is one. A couple has the notation's sign."""
        load = self.on_nodes.get(freedom)
        return [] if load is None else [self.structure.turn * load if freedom.turns else load]
