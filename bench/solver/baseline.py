"""Solves the plain MILP, read as JSON from standard input, on two cores: baseline.py highspy|cpsat SECONDS.

Building the model is not timed.
"""

import json
import resource
import sys
import time
from typing import Any, Callable

Model = dict[str, Any]
# Takes a total's name and the seconds left. Returns whether the value is proven, the value, and the gap.
Maximize = Callable[[str, float], tuple[bool, float | None, float | None]]
UNLIMITED = 1e30
SLACK = 1e-4
CORES = 2


def on_highs(model: Model) -> Maximize:
    import highspy

    highs = highspy.Highs()
    for option, value in {"output_flag": False, "mip_rel_gap": 0.0, "threads": CORES}.items():
        highs.setOptionValue(option, value)
    count = len(model["upper"])
    highs.addVars(count, [0.0] * count, model["upper"])
    for day in range(model["days"]):
        highs.changeColIntegrality(day, highspy.HighsVarType.kInteger)
    starts, columns, values = [], [], []
    for row in model["rows"]:
        starts.append(len(columns))
        columns += row["columns"]
        values += row["values"]
    lows, highs_ = ([row[side] for row in model["rows"]] for side in ("low", "high"))
    highs.addRows(len(starts), lows, highs_, len(columns), starts, columns, values)
    highs.changeObjectiveSense(highspy.ObjSense.kMaximize)

    def maximize(total: str, seconds: float) -> tuple[bool, float | None, float | None]:
        counted = model["totals"][total]
        costs = [0.0] * count
        for column in counted:
            costs[column] = 1.0
        highs.changeColsCost(count, list(range(count)), costs)
        highs.setOptionValue("time_limit", seconds)
        highs.run()
        info = highs.getInfo()
        if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return False, None, info.mip_gap if info.mip_gap < UNLIMITED else None
        value = round(info.objective_function_value, 3)
        highs.addRow(value - SLACK, UNLIMITED, len(counted), counted, [1.0] * len(counted))
        return True, value, 0.0

    return maximize


def on_cp_sat(model: Model) -> Maximize:
    """CP-SAT has only whole variables, so quantities with decimals are counted in thousandths."""
    from ortools.sat.python import cp_model

    numbers = model["upper"] + [number for row in model["rows"] for number in (row["high"], *row["values"])]
    scale = 1 if all(float(number).is_integer() for number in numbers) else 1000
    days = model["days"]
    program = cp_model.CpModel()
    variables = [
        program.new_int_var(0, round(most * (1 if column < days else scale)), "")
        for column, most in enumerate(model["upper"])
    ]
    for row in model["rows"]:
        weights = [round(value * (scale if column < days else 1)) for column, value in zip(row["columns"], row["values"])]
        terms = cp_model.LinearExpr.weighted_sum([variables[column] for column in row["columns"]], weights)
        low = cp_model.INT_MIN if row["low"] <= -UNLIMITED else round(row["low"] * scale)
        program.add_linear_constraint(terms, low, round(row["high"] * scale))

    def maximize(total: str, seconds: float) -> tuple[bool, float | None, float | None]:
        objective = cp_model.LinearExpr.sum([variables[column] for column in model["totals"][total]])
        program.maximize(objective)
        solver = cp_model.CpSolver()
        solver.parameters.num_workers = CORES
        solver.parameters.max_time_in_seconds = seconds
        status = solver.solve(program)
        if status != cp_model.OPTIMAL:
            found = status == cp_model.FEASIBLE and solver.objective_value > 0
            return False, None, solver.best_objective_bound / solver.objective_value - 1 if found else None
        program.add(objective >= round(solver.objective_value))
        return True, round(solver.objective_value) / (1 if total == "runTime" else scale), 0.0

    return maximize


def main() -> None:
    model = json.load(sys.stdin)
    maximize = {"highspy": on_highs, "cpsat": on_cp_sat}[sys.argv[1]](model)
    result: dict[str, Any] = {"runTime": None, "delivered": None}
    started = time.perf_counter()
    for total in model["order"]:
        left = max(0.001, started + float(sys.argv[2]) - time.perf_counter())
        result["proven"], result[total], result["gap"] = maximize(total, left)
        if not result["proven"]:
            break
    # Native code needs no warming up.
    result["cold"] = result["warm"] = 1000 * (time.perf_counter() - started)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    result["peakMiB"] = peak / (2**20 if sys.platform == "darwin" else 2**10)
    print(json.dumps(result))


if __name__ == "__main__":
    main()
