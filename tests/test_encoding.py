"""Text is encoded with Python's own codecs, and must come back as it was."""

import pytest

from ifcseismic.project.encoding import decode

SPANISH = "Nombre;Categoría\nBaño del área de cirugía;sí\nQuirófano 1;eléctrico"


@pytest.mark.parametrize("page", ["utf-8", "utf-8-sig", "utf-16", "cp1252", "cp850", "mac_roman"])
def test_spanish_in_each_page_that_excel_saves(page):
    assert decode(SPANISH.encode(page)) == SPANISH


@pytest.mark.parametrize(
    "written", ["500\xa0kg", "Nurse\u2019s desk – 2", "¡Ojo!", "5 µm", "Ø 50", "SEÑAL “A”"]
)
def test_windows_punctuation_is_not_taken_for_another_page(written):
    assert decode(written.encode("cp1252")) == written


def test_a_line_of_windows_1252_does_not_garble_the_utf_8_around_it():
    assert decode(SPANISH.encode("utf-8-sig") + "\nSeñal".encode("cp1252")) == SPANISH + "\nSeñal"
