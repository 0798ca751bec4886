"""Find the strongest verdict on a statement: evaluate it, search it, and try to prove it."""

from dataclasses import dataclass, replace
from itertools import islice

from ..numeric.precision import precision_cap, precisions
from ..symbolic.evaluation import Program
from ..symbolic.parsing import parse
from ..symbolic.proof import Attempt, Proof, Step
from ..symbolic.statement import Definition, Sized, Statement
from ..symbolic.tree import Expr, Lambda, Logic, RateTable
from .claim import Assertion
from .outcome import Outcome, Verdict, undecided
from .run import Settings
from .search import landmarks, witness
from .search.domains import all_points, is_finite
from .search.searching import Search
from .search.trying import Finding, Status, try_point
from .showing import counted

NO_VALUE = "a value does not exist"  # Opens the reason of a claim that is defined nowhere.

_MOST_ENUMERATED = 5000


@dataclass(frozen=True)
class _Effort:
    cases: int
    agreements: int  # Cases that only agree cost far more than decided ones.
    shrinks: int


_USUAL = _Effort(cases=1000, agreements=150, shrinks=600)
_WITH_CALCULUS = _Effort(cases=200, agreements=100, shrinks=200)
_WITH_RATES = _Effort(cases=60, agreements=40, shrinks=60)


def check_assertion(assertion: Assertion, settings: Settings, *, quick: bool = False) -> Outcome:
    """`quick` is for mutants: fewer cases, and no effort to make a witness small."""
    statement = assertion.statement
    program = Program(statement)
    if not statement.variables:
        with precision_cap(max(*precisions(), landmarks.bits_to_see(statement))):
            return _check_closed(program)
    effort = _effort(statement, settings, quick)
    search = Search(program, settings, shrinks=effort.shrinks)
    search.try_given({d.name: d.expression for d in example} for example in assertion.examples)
    if all(is_finite(variable.domain) for variable in statement.variables):
        points = list(islice(all_points(statement.variables, {}), _MOST_ENUMERATED + 1))
        if len(points) <= _MOST_ENUMERATED:
            search.try_given(points, trusted=True)
            return _after_enumeration(search)
    search.try_corners()
    if not quick:
        search.ask_hypothesis(min(effort.cases // 3 + 1, 100))
    search.sample(min(effort.cases, 150), agreements=min(effort.agreements, 40))
    search.try_largest()
    attempt = Attempt() if search.witness else _attempt_proof(statement)
    search.try_given(dict(point) for point in (*attempt.candidates, *attempt.instances))
    if not (attempt.vacuous or _is_whole(attempt.proof)):
        search.sample(effort.cases, agreements=effort.agreements)
    return _conclude(search, attempt)


def _effort(statement: Statement, settings: Settings, quick: bool) -> _Effort:
    nodes = list(landmarks.nodes(statement))
    random_rates = any(
        isinstance(v.domain, Sized) and v.domain.family == "rates" for v in statement.variables
    )
    if random_rates or any(isinstance(node, RateTable) for node in nodes):
        effort = _WITH_RATES
    else:
        effort = _WITH_CALCULUS if any(isinstance(node, Lambda) for node in nodes) else _USUAL
    if quick:
        return _Effort(effort.cases // 4, effort.agreements // 4, shrinks=effort.shrinks // 10)
    if settings.cases:
        return replace(effort, cases=settings.cases, agreements=settings.cases)
    return effort


def _attempt_proof(statement: Statement) -> Attempt:
    from ..symbolic.proving import attempt_proof  # z3 is slow to import.

    return attempt_proof(statement)


def _is_whole(proof: Proof | None) -> bool:
    return proof is not None and not proof.scope


def _check_closed(program: Program) -> Outcome:
    finding = try_point(program, {})
    sides = witness.compared_sides(finding)
    if finding.status in (Status.HOLDS, Status.FAILS):
        holds = finding.status is Status.HOLDS
        return Outcome(
            Verdict.CONFIRMED if holds else Verdict.REFUTED,
            "exact arithmetic and enclosures",
            f"{'true' if holds else 'false'}, decided exactly or by enclosure",
            sides=sides,
            remarks=witness.inner_values(program, finding),
        )
    if finding.status is Status.AGREES:
        attempt = _attempt_proof(program.statement)
        if attempt.proof and _is_whole(attempt.proof):
            summary = "shown symbolically; the enclosures agree"
            return Outcome(
                Verdict.CONFIRMED, attempt.proof.method, summary, sides=sides, proof=attempt.proof
            )
        summary = "the sides agree to the highest precision tried, which does not prove equality"
        return Outcome(Verdict.TESTED, "enclosures", summary, sides=sides)
    if finding.status is Status.SEEMS_FALSE and _is_shown_false(program.statement, {}):
        summary = "false: the values that the enclosures could not tell apart are shown equal"
        return Outcome(Verdict.REFUTED, "enclosures and algebra", summary, sides=sides)
    return replace(undecided(_why_not(finding)), sides=sides)


def _is_shown_false(statement: Statement, point: dict[str, str]) -> bool:
    """Where a failure rests on an equality, such as exp(log(2)) = 2, algebra may supply it."""
    values = tuple(Definition(name, parse(text, {})) for name, text in point.items())
    failure: Expr = Logic("not", (statement.conclusion,))
    if statement.assumptions:
        failure = Logic("and", (*statement.assumptions, failure))
    closed = Statement(failure, definitions=(*values, *statement.definitions))
    return _is_whole(_attempt_proof(closed).proof)


def _after_enumeration(search: Search) -> Outcome:
    if search.witness or not search.passed:
        return _conclude(search, Attempt(vacuous=search.is_certain))
    if not search.is_certain:
        return _conclude(search, _attempt_proof(search.program.statement))
    step = Step("The variables take finitely many values, and each was decided exactly.")
    excluded = ()
    if gap := search.first.get(Status.UNDEFINED):
        count = counted(search.counts[Status.UNDEFINED], "point")
        excluded = (
            Step(f"{count} without a value, the first at {_at(search, gap)}: {gap.reason}."),
        )
    return _conclude(search, Attempt(Proof("every case", (step,), excluded=excluded)))


def _at(search: Search, finding: Finding) -> str:
    return ", ".join(f"{k} = {v}" for k, v in witness.written(search.program, finding).items())


def _conclude(search: Search, attempt: Attempt) -> Outcome:
    if search.witness:
        return _refuted(search, search.witness, attempt)
    sampling, counts = search.sampling(), search.counts
    if doubt := search.first.get(Status.SEEMS_FALSE):
        found = witness.verified(search.program, doubt, Status.SEEMS_FALSE)
        if found and _is_shown_false(search.program.statement, found.values):
            return _refuted(search, found, attempt)
        outcome = undecided(f"{_why_not(doubt)}, at {_at(search, doubt)}")
        return replace(outcome, sampling=sampling, sides=witness.compared_sides(doubt))
    if not search.passed:
        return replace(undecided(_why_no_case(search, attempt)), sampling=sampling)
    if attempt.proof and _is_whole(attempt.proof):
        method = attempt.proof.method
        summary = f"by {method}; checked at {counted(search.passed, 'point')}"
        return Outcome(Verdict.PROVED, method, summary, sampling=sampling, proof=attempt.proof)
    if counts[Status.OPEN] > search.passed:
        reason = f"most cases stayed open: {search.first[Status.OPEN].reason}"
        return replace(undecided(reason), sampling=sampling)
    parts = [f"no counterexample in {counted(sampling.cases, 'decided case')}"] * (
        sampling.cases > 0
    )
    if sampling.agreements:
        parts.append(
            f"the sides agree to the working precision in {counted(sampling.agreements, 'case')}"
        )
    if sampling.ties:
        parts.append(f"{sampling.ties:,} exactly on the threshold")
    if counts[Status.OPEN]:
        parts.append(f"{counts[Status.OPEN]:,} stayed open")
    if attempt.proof:
        parts.append(f"proved for {attempt.proof.scope}")
    return Outcome(
        Verdict.TESTED, "search", "; ".join(parts), sampling=sampling, proof=attempt.proof
    )


def _refuted(search: Search, found: witness.Witness, attempt: Attempt) -> Outcome:
    remarks = witness.inner_values(search.program, found.finding)
    if _is_whole(attempt.proof):
        return undecided("the prover and the evaluator disagree, which is a fault in lotkacheck")
    return Outcome(
        Verdict.REFUTED,
        "exact witness",
        "false at the witness, which was checked again from its written form",
        witness=found.values,
        sides=witness.compared_sides(found.finding),
        remarks=remarks,
    )


def _why_not(finding: Finding) -> str:
    match finding.status:
        case Status.SEEMS_FALSE:
            return "it fails if two values that could not be told apart are equal"
        case Status.UNDEFINED:
            return f"{NO_VALUE}: {finding.reason}"
    return finding.reason


def _why_no_case(search: Search, attempt: Attempt) -> str:
    if Status.OPEN in search.first:
        return f"no case could be decided: {search.first[Status.OPEN].reason}"
    if Status.UNDEFINED in search.first:
        return f"{NO_VALUE} in any case: {search.first[Status.UNDEFINED].reason}"
    if attempt.vacuous:
        return "nothing meets the assumptions"
    return "no case that meets the assumptions was found"
