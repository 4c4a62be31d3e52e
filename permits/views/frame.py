"""The lever frame to work by hand. Where the levers stand is in the address, so the page stores nothing."""

from dataclasses import dataclass
from typing import Any

from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import render
from django.utils.safestring import mark_safe
from django.views.decorators.http import require_safe

from interlocking.drawings.levers import draw_lever
from interlocking.drawings.track import Flag, Showing, can_be_drawn, draw_track, spot_of
from interlocking.locking.faults import Fault
from interlocking.locking.frame import Frame, State
from interlocking.plans.plan import Lever
from office.access import CASEWORKERS, open_to
from permits.plan_context import plan_context


@dataclass(frozen=True)
class ShownLever:
    lever: Lever
    is_reversed: bool
    is_free: bool
    is_marked: bool

    @property
    def picture(self) -> str:
        return mark_safe(draw_lever(self.lever, is_reversed=self.is_reversed))


@dataclass(frozen=True)
class Scene:
    state: State
    words: str
    marked: tuple[int, ...] = ()
    is_trouble: bool = False
    place: str = ""  # The section where trains meet.


@open_to(*CASEWORKERS)
@require_safe
def frame_page(request: HttpRequest, number: int, pk: int) -> HttpResponse:
    context = plan_context(request, number, pk)
    frame = Frame(context["plan"])
    faults = context["proof"].faults
    query = request.GET
    if "fault" in query:
        fault = faults[_number(query, "fault", range(1, len(faults) + 1)) - 1]
        step = _number(query, "step", range(len(fault.moves) + 1)) if "step" in query else 0
        scene = _replayed(frame, fault, step)
        context |= {"fault": fault, "fault_number": int(query["fault"]), "step": step}
    else:
        scene = _worked(frame, query)
    context |= {
        "scene": scene,
        "picture": _picture(frame, scene),
        "colour_rule": context["file"].case.cite("machine"),
        "at": f"{scene.state:x}",
        "signalled": [route for route in frame.plan.routes if frame.is_signalled(scene.state, route)],
        "levers": [
            ShownLever(
                lever, frame.is_reversed(scene.state, each), not frame.obstacle(scene.state, each), each in scene.marked
            )
            for each, lever in frame.plan.levers.items()
        ],
    }
    return render(request, "plans/frame.html", context)


def _picture(frame: Frame, scene: Scene) -> str:
    track = frame.plan.track
    if track is None or not can_be_drawn(track.layout):
        return ""
    meeting = spot_of(scene.place, track.layout) if scene.place else None
    showing = Showing(
        reversed=set(frame.levers_in(scene.state)),
        routes=[route for route in track.survey.routes if frame.is_signalled(scene.state, route)],
        flags=[Flag("The trains meet here", meeting)] if meeting else [],
    )
    return mark_safe(draw_track(track.layout, showing, title="The track, as the levers stand"))


def _worked(frame: Frame, query: QueryDict) -> Scene:
    state = _number(query, "at", range(1 << len(frame.numbers)), base=16) if "at" in query else 0
    if not frame.satisfies_all(state):
        raise BadRequest("The levers cannot stand like that.")
    if "pull" not in query:
        return Scene(state, "Choose a lever to pull it, and again to put it back.")
    lever = frame.plan.levers[_number(query, "pull", frame.plan.levers)]
    if hold := frame.hold(state, lever.number):
        return Scene(state, f"{str(lever).capitalize()} is refused: {hold.reason}.", hold.levers, is_trouble=True)
    state ^= frame.bits[lever.number]
    return Scene(state, _moved(frame, state, lever.number))


def _replayed(frame: Frame, fault: Fault, step: int) -> Scene:
    state = frame.throw(fault.moves[:step])[-1]
    if step == len(fault.moves):
        return Scene(state, fault.message, tuple(fault.levers), is_trouble=True, place=fault.place)
    if step == 0:
        return Scene(state, "Every lever is normal.")
    return Scene(state, _moved(frame, state, fault.moves[step - 1]), (fault.moves[step - 1],))


def _moved(frame: Frame, state: State, lever: int) -> str:
    done = "pulled" if frame.is_reversed(state, lever) else "put back"
    return f"{str(frame.plan.levers[lever]).capitalize()} is {done}."


def _number(query: QueryDict, name: str, allowed: Any, base: int = 10) -> int:
    try:
        if (number := int(str(query[name]), base)) in allowed:
            return number
    except ValueError:
        pass
    raise BadRequest(f"The address has a wrong “{name}”.")
