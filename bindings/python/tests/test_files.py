"""Workbooks, GeoJSON, gzip and tables of costs."""

import gzip
import json
from pathlib import Path

import libdc
import pytest

WORKBOOK = Path(__file__).parents[3] / "tests" / "dcsolve" / "kept" / "plan.xlsx"


def read_or_skip(path, **options):
    try:
        return libdc.read(path, **options)
    except libdc.FormatError as error:
        if "this build of libdc cannot read" in str(error):
            pytest.skip(str(error))
        raise


@pytest.mark.parametrize("sheet", ["Times", 1])
def test_one_workbook_holds_all_tables(sheet):
    tables = {"sites": f"{WORKBOOK}#Sites", "clients": f"{WORKBOOK}#Clients"}
    oracle = read_or_skip(WORKBOOK, sheet=sheet, problem="location", **tables)
    costs = libdc.read_costs(f"{WORKBOOK}#Prices", oracle)
    assert oracle.file_format == "xlsx"
    assert costs.tolist() == [1200, 900]
    assert libdc.solve(oracle).value == 60 + 3 * 10 + 2 * 20 + 40
    assert libdc.solve(oracle, costs=costs, budget=1000).value == 100 + 3 * 30 + 2 * 15 + 5


def test_geojson_may_be_compressed(tmp_path):
    features = [
        {"properties": {"name": name}, "geometry": {"type": "Point", "coordinates": [8, latitude]}}
        for name, latitude in [("A", 50), ("B", 51), ("C", 53)]
    ]
    path = tmp_path / "points"
    text = json.dumps({"type": "FeatureCollection", "features": features})
    path.write_bytes(gzip.compress(text.encode()))
    result = libdc.solve(read_or_skip(path, problem="median"), 1)
    assert (result.labels, result.value) == (["B"], pytest.approx(3 * 111.195, abs=0.01))


def test_costs_take_a_decimal_mark(tmp_path):
    path = tmp_path / "costs.csv"
    path.write_text("2;1.250\n1;3\n")
    assert libdc.read_costs(path, libdc.linear([1, 2]), decimal="comma").tolist() == [3, 1250]
