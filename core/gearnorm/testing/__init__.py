"""For a plugin's tests: the contract that every type keeps, and simulated curves. No test runner is needed."""

from gearnorm.base.keywords import check_keywords_of
from gearnorm.testing.contract import CLAUSES, Case, check_contract, contract_cases
from gearnorm.testing.curves import synthetic_curve, write_curve

__all__ = ["CLAUSES", "Case", "check_contract", "contract_cases", "synthetic_curve", "write_curve"]

check_keywords_of(globals())
