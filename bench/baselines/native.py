# Solves an LP file on native HiGHS with its default options: python3 native.py FILE SECONDS GAP.
import json
import math
import sys

import highspy

file, seconds, gap = sys.argv[1:]
highs = highspy.Highs()
for option, value in {"output_flag": False, "time_limit": float(seconds), "mip_rel_gap": float(gap)}.items():
    highs.setOptionValue(option, value)
highs.readModel(file)
highs.run()

info = highs.getInfo()
proofs = {highspy.HighsModelStatus.kOptimal: "optimal", highspy.HighsModelStatus.kInfeasible: "infeasible"}
has_point = info.primal_solution_status == highspy.kSolutionStatusFeasible
has_bound = info.mip_node_count >= 0 and math.isfinite(info.mip_dual_bound)
answer = {
    "status": proofs.get(highs.getModelStatus(), "open"),
    "objective": info.objective_function_value if has_point else None,
    "bound": info.mip_dual_bound if has_bound else None,
}
print(json.dumps(answer))
