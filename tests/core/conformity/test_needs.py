from dataclasses import replace

import gearnorm
from gearnorm.conformity.standards.needs import needs_of
from simulated import spur
from units_under_test import DRIVE


def needs(drive, **options):
    sheet = gearnorm.tolerances(drive, **options)
    return {(one["test"], one["id"]): " | ".join(one["needs"]) for one in sheet.to_dict()["limits"]}


def test_every_limit_of_a_grade_says_what_it_needs():
    found = needs(spur(), grade=7)
    assert all(found.values())
    assert "a whole output turn in each direction" in found["kinematic", "kinematic_error"]
    assert "1000 points a turn" in found["kinematic", "local_error"]


def test_the_needs_hold_the_figures_of_the_drive():
    limits = {
        "kinematic_error": "60 arcsec",
        "order 37": "5 arcsec",
        "lost_motion": "1 arcmin",
        "hysteresis.stiffness": "15 Nm/arcmin",
        "coaxiality": "20 um",
    }
    found = needs(DRIVE | {"limits": limits, "rated_torque_nm": 50})
    assert "'noise'" in found["kinematic", "kinematic_error"]
    assert "75 a turn" in found["kinematic", "order 37"]
    assert "'channel_lag'" in found["kinematic", "lost_motion"]
    assert "from 25 to 50 N·m" in found["hysteresis", "stiffness"]
    assert "ramps" in found["kinematic", "lost_motion"]
    assert "'values'" in found["values", "coaxiality"]


def test_a_measurand_may_declare_its_own():
    own = replace(gearnorm.measurand("hysteresis.width"), needs=["three loops"])
    assert needs_of(own, [own], gearnorm.load_drive(DRIVE))[0] == "three loops"
