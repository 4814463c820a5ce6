"""What ``gearnorm calc`` runs on. The methods themselves come from plugins, by the hook ``gearnorm_calculators``."""

from gearnorm.base.keywords import check_keywords_of
from gearnorm.calc.calculator import Calculator, Numbers, Outputs, Size, calculator
from gearnorm.calc.pages import Calculation, CalculatorList, Sweep
from gearnorm.calc.running import calculate, calculators, stage_torque_nm, sweep

__all__ = [
    "Calculation",
    "Calculator",
    "CalculatorList",
    "Numbers",
    "Outputs",
    "Size",
    "Sweep",
    "calculate",
    "calculator",
    "calculators",
    "stage_torque_nm",
    "sweep",
]

check_keywords_of(globals())
