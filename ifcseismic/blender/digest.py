"""Turns a run into the little that the panel shows, so that Blender has no large object to load."""

import math
from collections import defaultdict
from functools import cache
from operator import itemgetter
from pathlib import Path

import numpy as np

from ifcseismic import pipeline
from ifcseismic.blender.messages import Bar, Finding, Judgement, Outcome, Ref, Stamp
from ifcseismic.model.component import Component
from ifcseismic.model.element import Element
from ifcseismic.model.results import Result, Verdict
from ifcseismic.model.text import Quantity, Wording
from ifcseismic.outputs.braces import brace_members
from ifcseismic.outputs.fasteners import fastener_bars
from ifcseismic.outputs.psets import result_sets


def outcome_of(run: pipeline.Run, stamps: dict[Path, Stamp]) -> Outcome:
    assessment, wording = run.assessment, run.study.project.wording
    refs = {element: Ref(element.step_id, element.global_id) for element in assessment.files[0].elements}
    braces: dict[str, list[Bar]] = defaultdict(list)
    for member in brace_members(assessment, wording):
        braces[str(member.properties["Run"])] += member.bars
    findings = list(map(_Digest(run, wording, refs).finding, assessment.results))
    levels = {storey.name: storey.elevation for storey in assessment.building.storeys}
    return Outcome(
        code_title=wording.say(assessment.code_title),
        findings=findings,
        storeys=sorted(
            {each.storey for each in findings}, key=lambda name: (levels.get(name, math.inf), name)
        ),
        categories=dict(
            sorted({each.category: each.category_title for each in findings}.items(), key=itemgetter(1))
        ),
        braces=dict(braces),
        excluded={refs[each.element]: each.reason for each in assessment.excluded if each.element in refs},
        result_sets={refs[e]: each for e, each in result_sets(assessment, wording).items() if e in refs},
        warnings=[wording.say(warning) for warning in assessment.warnings],
        stamps=stamps,
    )


class _Digest:
    def __init__(self, run: pipeline.Run, wording: Wording, refs: dict[Element, Ref]) -> None:
        self._say = cache(wording.say)
        self._refs = refs
        self._priorities = run.assessment.priorities
        self._stated = run.study.stated
        details = run.study.project.settings.restraints.values()
        self._assigned = {global_id for detail in details for global_id in detail.assign}
        self._anchors = fastener_bars(run.assessment)
        self._runs = {m.element: each.run.id for each in run.assessment.runs for m in each.run.members}
        self._judgements: dict[int, Judgement] = {}

    def finding(self, result: Result) -> Finding:
        (component, verdict), say = result, self._say
        element, mass = component.element, component.subject.mass
        if id(verdict) not in self._judgements:
            self._judgements[id(verdict)] = self._judgement(verdict)
        assigned = ["Restraint"] if element.global_id in self._assigned else []
        return Finding(
            name=element.name or say(component.title),
            file=element.file,
            global_id=element.global_id,
            refs=tuple(self._refs[each] for each in (element, *component.parts) if each in self._refs),
            storey=component.storey or "",
            category=component.subject.category,
            category_title=say(component.title),
            rule=say(component.rule),
            mounting=component.subject.mounting,
            mass=say(Quantity(mass.value, "mass")) if mass else "",
            mass_source=mass.source if mass else "",
            mass_note=say(mass.note) if mass else "",
            judgement=self._judgements[id(verdict)],
            priority=self._priorities[element].level if element in self._priorities else None,
            assumptions=tuple(map(say, result.assumptions)),
            outranked=tuple(dict.fromkeys([*self._stated.get(element, ()), *assigned])),
            bounds=_bounds(component),
            anchors=tuple(self._anchors.get(element, ())),
            run=self._runs.get(element),
        )

    def _judgement(self, verdict: Verdict) -> Judgement:
        say, demand, check, restraint = self._say, verdict.demand, verdict.governing, verdict.restraint
        return Judgement(
            status=verdict.status,
            utilisation=float(check.severity) if check else None,
            reason=say(verdict.reason),
            advice=say(verdict.advice) if verdict.advice else "",
            horizontal=say(Quantity(demand.horizontal.value, "force")) if demand else "",
            vertical=say(Quantity(demand.vertical.value, "force")) if demand else "",
            governing=say(check.title) if check else "",
            clause=check.clause if check else "",
            restraint=f"{restraint.name}: {say(restraint.description)}" if restraint else "",
            is_proposed=restraint is not None and restraint.origin == "proposed",
            unchecked=tuple(map(say, verdict.unchecked)),
        )


def _bounds(component: Component) -> Bar | None:
    meshes = [each.mesh.vertices for each in (component.element, *component.parts) if each.mesh]
    if not meshes:
        return None
    vertices = meshes[0] if len(meshes) == 1 else np.concatenate(meshes)
    return tuple(vertices.min(axis=0).tolist()), tuple(vertices.max(axis=0).tolist())
