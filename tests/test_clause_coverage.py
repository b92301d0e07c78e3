"""Every clause is accounted for."""

import pytest

from matchproof.rulebook.clauses import clauses
from matchproof.rulebook.library import bundled, using
from matchproof.runner.loading import rulebook_scenarios

with using(list(bundled())):
    SCENARIOS = rulebook_scenarios()


@pytest.mark.parametrize("clause", clauses().values(), ids=list(clauses()))
def test_a_clause_has_what_its_kind_calls_for(clause):
    own = [each for each in SCENARIOS if clause.id in each.clauses]
    binding = [each for each in own if each.binding]
    if clause.kind == "note":
        assert clause.reason and not own
    elif clause.kind == "judgement":
        assert any("the exchange sets" in step.text for each in binding for step in each.steps)
    elif clause.kind == "example":
        assert any(each.basis == "example" for each in binding)
    else:
        assert clause.kind == "rule" and binding
