"""The gear train of a model: the bodies that turn as one, the stages between them, and the way from end to end."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from gearnorm import InputError, Option, listed, quoted, say
from gearnorm_rexs.model import Component, Model

SPLINE = "involute_spline_connection"
JOINTS = {"coupling", "fixed_coupling", "feather_key_connection", SPLINE}
JOINTS |= {"cylindrical_interference_fit", "tapered_interference_fit"}
MAX_MESHES = 500


@dataclass(frozen=True, eq=False)
class Link:
    """A stage, with its two gears, or with its sun, ring and carrier.

    For the sun and the ring, `meshes` has the mesh with one of the planets, and that planet's gear.
    """

    stage: Component
    members: dict[str, Component]
    meshes: dict[str, list[Component]] = field(default_factory=dict)
    planets: int = 0


class Train:
    def __init__(self, model: Model, gear: int | None) -> None:
        self.model = model
        self.notes: list[str] = []
        self._leader = {one: one for one in model.components.values()}
        self._housing = Component("", "gear_casing", "", {})
        self._leader[self._housing] = self._housing
        for pair in self._joints(gear):
            self._join(*pair)
        self.links = list(self._links())

    def body(self, part: Component) -> Component:
        """One component stands for all that turn with it."""
        while self._leader[part] is not part:
            self._leader[part] = self._leader[self._leader[part]]
            part = self._leader[part]
        return part

    def _join(self, one: Component, other: Component) -> None:
        self._leader[self.body(other)] = self.body(one)

    def is_fixed(self, part: Component) -> bool:
        return self.body(part) is self.body(self._housing)

    def _joints(self, gear: int | None) -> Iterator[Sequence[Component]]:
        model = self.model
        yield from ((self._housing, casing) for casing in model.of_type("gear_casing"))
        planets = {shaft for [shaft] in model.related("planet_shaft", "shaft")}
        for whole, part in model.related("assembly", "assembly", "part"):
            if whole.type in ("shaft", "planet_carrier") and part not in planets:
                yield whole, part
        engaged = self._engaged(gear)
        for roles in (("side", "assembly", "inner_part", "outer_part"), ("coupling", "assembly", "side_1", "side_2")):
            yield from (sides for joint, *sides in model.related(*roles) if joint.type in JOINTS or joint in engaged)

    def _engaged(self, gear: int | None) -> set[Component]:
        states = {one: one.flags("is_engaged") for one in self.model.of_type("switchable_coupling")}
        count = max([1, *map(len, states.values())])
        stated = next((unit.number("gear_shift_index") for unit in self.model.of_type("gear_unit")), None)
        gear = gear or (1 if count == 1 else int(stated or 0))
        if not 1 <= gear <= count:
            raise InputError(
                "the model has gears 1 to {count}. Choose one with {gear}.", count=count, gear=Option("gear")
            )
        if count > 1:
            self.notes.append(say("Gear {gear} of {count} is engaged.", gear=gear, count=count))
        return {one for one, state in states.items() if any(state[gear - 1 : gear])}

    def _links(self) -> Iterator[Link]:
        meshes = [one for one in self.model.related("stage", "stage", "gear_1", "gear_2") if one[0].type != SPLINE]
        if not 0 < len(meshes) <= MAX_MESHES:
            raise InputError(f"the model has {len(meshes)} gear meshes. It needs 1 to {MAX_MESHES}.")
        seen = {stage for stage, _, _ in meshes}
        for one in self.model.components.values():
            if one.type.endswith("_stage") and one.type != "planetary_stage" and one not in seen:
                raise InputError(f"{one} has no gears, so it cannot be expressed. Complete the model.")
        for stage in self.model.of_type("planetary_stage"):
            shafts = self.model.related("planet_shaft", "planetary_stage", "shaft")
            planets = {self.body(shaft) for owner, shaft in shafts if owner is stage}
            own = [mesh for mesh in meshes if planets & {self.body(gear) for gear in mesh[1:]}]
            meshes = [mesh for mesh in meshes if mesh not in own]
            yield self._planetary(stage, planets, own)
        yield from (Link(stage, {"gear_1": first, "gear_2": second}) for stage, first, second in meshes)

    def _planetary(self, stage: Component, planets: set[Component], meshes: list[list[Component]]) -> Link:
        found: dict[Component, list[Component]] = {}
        for mesh, *gears in meshes:
            central, planet = sorted(gears, key=lambda gear: self.body(gear) in planets)
            other = found.get(central, [mesh, planet])[1]
            if len({abs(one.number("number_of_teeth") or 0) for one in (planet, other)} - {0}) > 1:
                raise InputError(f"{stage}: its planets differ in their teeth ({other} and {planet}). Mend the model.")
            found[central] = [mesh, planet]
        roles = {"ring" if gear.type == "ring_gear" else "sun": gear for gear in found}
        parts = [*self.model.related("planet_carrier_shaft", "planetary_stage", "shaft")]
        parts += [
            pair for pair in self.model.related("assembly", "assembly", "part") if pair[1].type == "planet_carrier"
        ]
        carrier = next((part for owner, part in parts if owner is stage), None)
        if len(found) != 2 or len(roles) != 2 or carrier is None:
            raise InputError(
                f"{stage} cannot be expressed: the import takes planets between one sun and one ring, on a carrier. "
                "Write this drive by hand; gearnorm types lists the other planetary schemes."
            )
        return Link(stage, roles | {"carrier": carrier}, {role: found[roles[role]] for role in roles}, len(planets))

    def shaft(self, part: Component) -> Component:
        """What to call a part's body in a message: its first shaft."""
        return next((one for one in self.model.of_type("shaft") if self.body(one) is self.body(part)), part)

    def _named(self, text: str, option: Option, links: Iterable[Link]) -> list[Component]:
        """By id or name, or else by role in each of these stages."""
        word, meshed = text.strip().casefold(), {self.body(p) for link in self.links for p in link.members.values()}
        parts = [one for one in self.model.components.values() if self.body(one) in meshed]
        found = [link.members[word] for link in links if word in link.members]
        found = found or [one for one in parts if word in (one.id, f"{one.type} {one.id}")]
        found = found or [one for one in parts if word in (one.name.casefold(), one.name.casefold().partition(" [")[0])]
        if not found:
            shafts = listed((str(one) for one in parts if one.type == "shaft"), most=12)
            raise InputError(
                "{option} {text} names no part that can take this role. The shafts are: {shafts}.",
                option=option,
                text=quoted(text),
                shafts=shafts,
            )
        return found

    def end(self, text: str, option: Option) -> Component:
        found = {self.body(one): one for one in self._named(text, option, self.links) if not self.is_fixed(one)}
        if len(found) != 1:
            raise InputError(
                "{option} {text} names {count} parts that turn. Give the id of one shaft.",
                option=option,
                text=quoted(text),
                count=len(found),
            )
        return self.shaft(*found.values())

    def moving(self, link: Link) -> dict[Component, str]:
        """The role of each body of a stage that turns."""
        return {self.body(part): role for role, part in link.members.items() if not self.is_fixed(part)}

    def hold(self, names: Sequence[str]) -> None:
        """Fix these members. A role, such as "ring", is that of every stage in which nothing is fixed yet."""
        for name in names:
            free = [link for link in self.links if len(self.moving(link)) > 2]
            for part in self._named(name, Option("fixed"), free or self.links):
                self._join(self._housing, part)
                self.notes.append(say("Held, as asked: {part!s}.", part=str(part)))
        for link in self.links:
            members = ", ".join(f"{role} ({self.shaft(part)})" for role, part in link.members.items())
            if len(self.moving(link)) > 2:
                raise InputError(
                    "{stage} has no fixed member. Name it with {fixed}: {members}.",
                    stage=link.stage,
                    fixed=Option("fixed"),
                    members=members,
                )
            if len(self.moving(link)) < 2:
                raise InputError(f"{link.stage} is locked: its members are held or joined. Check {members}.")

    def _possible_ends(self) -> dict[Component, Component]:
        """The bodies whose loads carry torque, each with its shaft. Failing two, also those where the train stops."""
        loads = {load for load in self.model.of_type("external_load") if any(load.flags("transmits_torque"))}
        shafts = [shaft for shaft, part in self.model.related("assembly", "assembly", "part") if part in loads]
        ends = {self.body(shaft): shaft for shaft in shafts if not self.is_fixed(shaft)}
        if len(ends) < 2:
            counts = Counter(body for link in self.links for body in self.moving(link))
            ends = {body: self.shaft(body) for body, count in counts.items() if count == 1} | ends
        return ends

    def ends(self, first: Component | None, last: Component | None) -> tuple[Component, Component]:
        """The input and the output, where the user has not named them."""
        ends = self._possible_ends()
        choices = listed(map(str, ends.values()), most=12)
        for named in filter(None, (first, last)):
            ends.pop(self.body(named), None)
        if first is None:
            timed = {self.body(one) for one in self.model.components.values() if any(one.flags("defines_speed"))}
            found = [body for body in ends if body in timed or (last and len(ends) == 1)]
            if len(found) != 1:
                raise InputError(
                    "the model does not say which end is the input. Name it with {input}: {choices}.",
                    input=Option("input"),
                    choices=choices,
                )
            first = ends.pop(found[0])
            if last is None or ends:
                self.notes.append(say(BY_SPEED, input=Option("input"), shaft=str(first)))
        if last is None and len(ends) != 1:
            raise InputError(
                "the model does not say which end is the output. Name it with {output_shaft}: {choices}.",
                output_shaft=Option("output_shaft"),
                choices=choices,
            )
        return first, last or next(iter(ends.values()))

    def _working(self, *ends: Component) -> dict[Link, dict[Component, str]]:
        """The stages that are left once every dead end has been cut off, with the roles of their bodies."""
        links = {link: self.moving(link) for link in self.links}
        while True:
            counts = Counter([*ends, *(one for roles in links.values() for one in roles)])
            kept = {link: roles for link, roles in links.items() if all(counts[one] > 1 for one in roles)}
            if len(kept) == len(links):
                return links
            links = kept

    def path(self, first: Component, last: Component) -> Iterator[tuple[Link, str, str]]:
        """Each stage from input to output, with the roles of its driving and its driven member."""
        body, goal = self.body(first), self.body(last)
        links = self._working(body, goal)
        left_out = [link for link in self.links if link not in links]
        while body is not goal and len(onward := [link for link in links if body in links[link]]) == 1:
            roles = links.pop(onward[0])
            driving, (body, driven) = roles.pop(body), roles.popitem()
            yield onward[0], driving, driven
        if links:
            stages = listed((str(link.stage) for link in links), most=6)
            raise InputError(f"the power splits or closes a loop, which stages in series cannot express: {stages}.")
        if body is not goal or len(left_out) == len(self.links):
            raise InputError(
                "no stages lead from {first} to {last}. Check the couplings, {input} and {gear}.",
                first=first,
                last=last,
                input=Option("input"),
                gear=Option("gear"),
            )
        self.notes += [say(IDLE, stage=str(link.stage)) for link in left_out]


BY_SPEED = "The input was taken to be {shaft!s}, since the model gives its speed. If it is the output, give {input}."
IDLE = "Left out, since it carries no power from the input to the output: {stage!s}."
