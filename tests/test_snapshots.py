"""A snapshot is the same whichever process draws it, and a second process that dies costs nothing."""

from contextlib import closing

import pytest
from conftest import PROJECT, build_clinic

from ifcseismic import pipeline
from ifcseismic.outputs import snapshots
from ifcseismic.outputs.scene import scene_of
from ifcseismic.outputs.viewpoint import view_of


@pytest.fixture(scope="module")
def work(tmp_path_factory):
    project = tmp_path_factory.mktemp("project") / "project.toml"
    project.write_text(PROJECT, "utf-8")
    assessment = pipeline.check([build_clinic().file], project, None).assessment
    scene, components = scene_of(assessment.files), [each for each, _ in assessment.results[:3]]
    views = [view_of(scene, assessment.building, [each]) for each in components]
    return scene, [snapshots.Shot(view, (200, 90, 0), []) for view in [*views, None]]


def drawn(scene, shots, count):
    with closing(snapshots.Snapshots(count)) as pictures:
        pictures.share(scene, shots)
        if pictures._listener:
            pictures._listener.join()
        return [pictures.png(n, scene, shot) for n, shot in enumerate(shots)], len(pictures._received)


def test_the_second_process_draws_what_the_first_would(work, monkeypatch):
    monkeypatch.setattr("os.cpu_count", lambda: 2)
    alone, received = drawn(*work, count=1)
    assert (len(set(alone)), received) == (4, 0)
    assert drawn(*work, count=100) == (alone, 4)
    monkeypatch.setattr(snapshots, "_SERVE", "import os; os.write(1, b'\\x80\\x05'); os._exit(139)")
    assert drawn(*work, count=100) == (alone, 0)
