"""What the plugins that are mostly calculators cost a check that does not use them."""

from pathlib import Path

from measuring import python, side_by_side, time_ratio

EXAMPLES = Path(__file__).parents[1] / "examples" / "gearnorm_examples"
CHECK = """
import sys
from gearnorm.base import registry
left_out, found = sys.argv.pop(1).split(), registry.entry_points
registry.entry_points = lambda group: [point for point in found(group=group) if point.name not in left_out]
from gearnorm.cli import main
main()
"""


def main():
    arguments = ("check", EXAMPLES / "spur-pair.yaml", EXAMPLES / "spur-pair-simulated.csv")
    commands = (python(CHECK, left_out, *arguments) for left_out in ("", "adjustable contact stand"))
    time_ratio("check, with the calculators' plugins ÷ without", *side_by_side(*commands, repeats=15), at_most=1.05)


if __name__ == "__main__":
    main()
