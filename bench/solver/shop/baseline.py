"""Solves a shop's plain MILP, read as JSON from standard input, on two cores: baseline.py highspy|cpsat SECONDS.

Building the model is not timed.
"""

import json
import sys
import time
from typing import Any, Callable, NamedTuple

Model = dict[str, Any]
UNLIMITED = 1e30
SLACK = 1e-4
CORES = 2
# CP-SAT takes only whole weights in a row, and the cost becomes one once it is proven.
COST_SCALE = 1e6


class Answer(NamedTuple):
    proven: bool
    point: list[float] | None
    bound: float | None


# Takes an objective's weights and the seconds left. A proven optimum is kept as a limit for the next call.
Minimize = Callable[[list[float], float], Answer]


def on_highs(model: Model) -> Minimize:
    import highspy

    highs = highspy.Highs()
    for option, value in {"output_flag": False, "mip_rel_gap": 0.0, "threads": CORES}.items():
        highs.setOptionValue(option, value)
    count = len(model["upper"])
    highs.addVars(count, [0.0] * count, model["upper"])
    for column in model["integers"]:
        highs.changeColIntegrality(column, highspy.HighsVarType.kInteger)
    for row in model["rows"]:
        highs.addRow(row["low"], row["high"], len(row["columns"]), row["columns"], row["values"])
    last: list[Any] = []

    def minimize(weights: list[float], seconds: float) -> Answer:
        highs.changeColsCost(count, list(range(count)), weights)
        if last:
            highs.setSolution(last[-1])
        highs.setOptionValue("time_limit", seconds)
        highs.run()
        info, proven = highs.getInfo(), highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        bound = info.mip_dual_bound if abs(info.mip_dual_bound) < UNLIMITED else None
        if info.primal_solution_status != highspy.kSolutionStatusFeasible:
            return Answer(False, None, bound)
        last.append(highs.getSolution())
        point = list(last[-1].col_value)
        used = [column for column in range(count) if weights[column]]
        highs.addRow(-UNLIMITED, info.objective_function_value + SLACK, len(used), used, [weights[at] for at in used])
        return Answer(proven, point, bound)

    return minimize


def on_cp_sat(model: Model) -> Minimize:
    """CP-SAT has only whole variables, so quantities with decimals are counted in thousandths."""
    from ortools.sat.python import cp_model

    numbers = model["upper"] + [number for row in model["rows"] for number in (row["low"], row["high"], *row["values"])]
    scale = 1 if all(float(number).is_integer() for number in numbers) else 1000
    integers = set(model["integers"])
    scales = [1 if column in integers else scale for column in range(len(model["upper"]))]
    program = cp_model.CpModel()
    variables = [program.new_int_var(0, round(most * each), "") for most, each in zip(model["upper"], scales)]
    for row in model["rows"]:
        weights = [round(value * scale / scales[column]) for column, value in zip(row["columns"], row["values"])]
        terms = cp_model.LinearExpr.weighted_sum([variables[column] for column in row["columns"]], weights)
        low = cp_model.INT_MIN if row["low"] <= -UNLIMITED else round(row["low"] * scale)
        high = cp_model.INT_MAX if row["high"] >= UNLIMITED else round(row["high"] * scale)
        program.add_linear_constraint(terms, low, high)

    def minimize(weights: list[float], seconds: float) -> Answer:
        whole = [round(weight * COST_SCALE / each) for weight, each in zip(weights, scales)]
        objective = cp_model.LinearExpr.weighted_sum(variables, whole)
        program.minimize(objective)
        solver = cp_model.CpSolver()
        solver.parameters.num_workers = CORES
        solver.parameters.max_time_in_seconds = seconds
        status = solver.solve(program)
        if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            return Answer(False, None, None)
        values = [solver.value(variable) for variable in variables]
        program.add(objective <= solver.value(objective))
        program.clear_hints()
        for variable, value in zip(variables, values):
            program.add_hint(variable, value)
        point = [value / each for value, each in zip(values, scales)]
        return Answer(status == cp_model.OPTIMAL, point, solver.best_objective_bound / COST_SCALE)

    return minimize


def main() -> None:
    model = json.load(sys.stdin)
    minimize = {"highspy": on_highs, "cpsat": on_cp_sat}[sys.argv[1]](model)
    result: dict[str, Any] = {"runTime": None, "cost": None}
    started = time.perf_counter()
    for name in model["order"]:
        answer = minimize(model["objectives"][name], max(0.001, started + float(sys.argv[2]) - time.perf_counter()))
        result["proven"] = answer.proven
        result.setdefault("bound", answer.bound and answer.bound * (1 if name == "cost" else -1))
        if answer.point:
            totals = {key: sum(a * b for a, b in zip(each, answer.point)) for key, each in model["objectives"].items()}
            result.update(runTime=round(-totals["runTime"]), cost=totals["cost"])
        if not answer.proven:
            break
    result["seconds"] = time.perf_counter() - started
    print(json.dumps(result))


if __name__ == "__main__":
    main()
